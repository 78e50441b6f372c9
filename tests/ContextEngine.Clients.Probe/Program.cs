// A second process for the clients' tests: FOLDER KVS_URL, then one command a line. It answers each with one line.
using ContextEngine.Clients;
using ContextEngine.Runtime;

var files = new FileClient(args[0]);
var catalog = new ManifestCatalog(files);
var clients = new StateClients
{
    Env = new EnvClient(),
    File = files,
    Kvs = KvsClient.Create(args[1]),
    Http = new JsonHttpClient(),
    Db = new DbClient(new() { BaseFolder = args[0] }),
};
var options = new StateOptions { Timeout = Timeout.InfiniteTimeSpan };

while (Console.ReadLine()?.Split(' ') is { } command)
{
    var state = new State(catalog, clients, options);
    switch (command)
    {
        case ["get", var key]:
            Console.WriteLine(await state.GetAsync(key));
            break;
        case ["set", var key, var text]:
            Console.WriteLine(await state.SetAsync(key, text));
            break;
        case ["rewrite", var key]:
            for (var round = 0; ; round++)
            {
                await state.SetAsync(key, new string((char)('a' + (round % 26)), 2_000_000));
                Console.WriteLine(round);
            }
        case ["assemblies"]:
            Console.WriteLine(string.Join(' ', AppDomain.CurrentDomain.GetAssemblies().Select(assembly => assembly.GetName().Name)));
            break;
    }
}
