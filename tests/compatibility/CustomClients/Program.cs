// An application written against 0.1.0, with its own implementation of all six client interfaces.
// Never edit it to make it compile or pass: a change that breaks it breaks users' programs too.
using System.Text;
using ContextEngine.Runtime;
using CustomClients;

const string Manifest = """
    id:
      _store: { client: InMemory, key: id }
    region:
      _load: { client: Env, map: { name: REGION } }
      name:
    user:
      _store: { client: KVS, key: "user:${app.id}", ttl: 60 }
      _load: { client: Db, connection: main, table: users, where: "id = ${app.id}", map: { name: full_name } }
      name:
      note:
    flags:
      _store: { client: HTTP, url: "https://flags.example/${app.id}" }
      beta:
    draft:
      _store: { client: File, key: "draft-${app.id}.json" }
      title:
    """;

var files = new FileClient();
await files.SetAsync("app.yml", Encoding.UTF8.GetBytes(Manifest));
var catalog = new ManifestCatalog(files);
var db = new DbClient();
var clients = new StateClients
{
    InMemory = new MemoryClient(),
    Env = new EnvClient(),
    Kvs = new KvsClient(),
    Db = db,
    Http = new WebClient(),
    File = files,
};

var first = new State(catalog, clients);
await first.SetAsync("app.id", 7);
await first.GetAsync("app.user.name");
await first.SetAsync("app.user.note", "prefers email");
await first.SetAsync("app.flags.beta", true);
await first.SetAsync("app.draft.title", "Notes");

var second = new State(catalog, clients, new StateOptions { Timeout = TimeSpan.FromSeconds(30) });
foreach (var key in new[] { "app.region.name", "app.user.name", "app.user.note", "app.flags.beta", "app.draft.title" })
    Console.WriteLine($"{key} = {await second.GetAsync(key)}");
Console.WriteLine($"queries: {string.Join("; ", db.Queries)}");
Console.WriteLine($"deleted: {await second.DeleteAsync("app.draft")}, exists: {await second.ExistsAsync("app.draft")}");

try
{
    await second.GetAsync("app.missing");
}
catch (StateException error)
{
    Console.WriteLine($"error: {error.Kind}");
}
