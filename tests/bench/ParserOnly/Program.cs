// The floor that `check` is measured against: it reads each file of a folder and pulls YamlDotNet's events, building nothing.
using YamlDotNet.Core;

var events = 0;
foreach (var path in Directory.EnumerateFiles(args[0], "*.yml"))
{
    var parser = new Parser(new StringReader(File.ReadAllText(path)));
    while (parser.MoveNext())
        events++;
}
Console.WriteLine($"{events} events");
