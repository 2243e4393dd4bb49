foreach name, tutorial : tutorials
  test(name, tutorial, workdir: meson.current_build_dir(), suite: 'tutorials')
endforeach
