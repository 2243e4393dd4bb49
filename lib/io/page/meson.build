# Packagers put Chart.js in one of these places. From version 4 on, its name has the word umd.
chart_js = ''
foreach folder : ['/usr/share/javascript', get_option('prefix') / 'share/javascript']
  foreach name : ['chart.min.js', 'chart.umd.min.js']
    if import('fs').is_file(folder / 'chart.js' / name)
      chart_js = folder / 'chart.js' / name
    endif
  endforeach
endforeach
report_option = program_option.enabled() ? program_option : get_option('report')
has_report = report_option.require(
  chart_js != '',
  error_message: 'the report needs chart.min.js or chart.umd.min.js in share/javascript/chart.js',
).allowed()

if has_report
  library_sources += custom_target(
    'report-page',
    input: files(
      'report.html', chart_js, 'report.css', 'results.js', 'controls.js', 'charts.js',
      'run_charts.js', 'contours.js', 'shape.js', 'run.js', 'fit.js', 'report.js',
    ),
    output: 'page.c',
    command: [find_program('embed.py'), '@OUTPUT@', '@INPUT@'],
  )
endif
