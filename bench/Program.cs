using System.Globalization;
using SkimSketch.Bench;
using SkimSketch.Bench.Accuracy;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var report = new Report();
AccuracyRun.Run(report, args[1..]);
report.Summarise();
return report.Missed == 0 ? 0 : 1;
