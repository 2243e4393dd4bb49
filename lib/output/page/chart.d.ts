// Chart.js, for the type check of the scripts. Its package has no declarations.
declare const Chart: any;
