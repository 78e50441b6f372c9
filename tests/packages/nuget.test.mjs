import assert from 'node:assert/strict';
import { mkdir, readFile, realpath, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { dotnet, findDotnet, nuGetCache } from '../../scripts/lib/dotnet.mjs';
import { dist, packageJson, root } from '../../scripts/lib/paths.mjs';
import { run } from '../../scripts/lib/process.mjs';
import { findTarget } from '../../scripts/lib/targets.mjs';
import { readZip } from '../../scripts/lib/zip.mjs';
import { outsideFolder } from './outside.mjs';

const { version } = packageJson;
const folder = await outsideFolder();
// In the user's own cache, an earlier build of this version would be taken for the one under test.
const options = {
  cwd: folder,
  minutes: 5,
  env: { NUGET_PACKAGES: join(folder, 'nuget'), DOTNET_ROOT: dirname(await realpath(findDotnet())) },
};

for (const id of ['Analysis', 'Cli', 'Clients', 'Manifests', 'Runtime'].map((name) => `ContextEngine.${name}`)) {
  test(`${id} has a description, a licence, a README, an icon and symbols`, async () => {
    const files = await readZip(join(dist, `${id}.${version}.nupkg`));
    const nuspec = files.get(`${id}.nuspec`)?.bytes.toString() ?? '';
    assert.match(nuspec, /<description>.{40,}<\/description>/);
    assert.match(nuspec, /<license type="expression">MIT</);
    assert.ok(files.has('README.md') && files.has('icon.png'));

    const symbols = await readZip(join(dist, `${id}.${version}.snupkg`));
    assert.ok([...symbols.keys()].some((name) => name.endsWith('.pdb')));
  });
}

test('the libraries depend on the exact version of each other', async () => {
  for (const [id, dependency] of [
    ['Clients', 'Runtime'],
    ['Clients', 'Analysis'],
    ['Analysis', 'Manifests'],
    ['Runtime', 'Manifests'],
  ]) {
    const files = await readZip(join(dist, `ContextEngine.${id}.${version}.nupkg`));
    const nuspec = files.get(`ContextEngine.${id}.nuspec`).bytes.toString();
    assert.ok(nuspec.includes(`<dependency id="ContextEngine.${dependency}" version="[${version}]"`), nuspec);
  }
});

test('the tool installs from dist and evaluates a key', async () => {
  const tools = join(folder, 'tools');
  await dotnet(['tool', 'install', 'ContextEngine.Cli', '--version', version, '--source', dist, '--tool-path', tools], options);

  const args = ['eval', 'session.user.name', '--manifests', join('manifests-examples', 'multi-tenant'), '--format', 'json'];
  assert.equal(JSON.parse(await run(join(tools, findTarget().executable), args, options)).value, 'Marta Silva');
});

test("a new project restores the libraries from dist and runs the README's example", async () => {
  const program = /^```csharp\n([\s\S]*?)^```/m.exec(await readFile(join(root, 'README.md'), 'utf8'))?.[1];
  assert.ok(program, 'The README has no csharp block.');
  const promised = [...program.matchAll(/Console\.WriteLine\(.*; +\/\/ (.+)$/gm)].map(([, text]) => text);
  assert.ok(promised.length > 0, 'The example must say what it prints, in a comment at the end of a Console.WriteLine line.');

  const project = join(folder, 'app');
  await mkdir(project);
  await writeFile(join(project, 'Program.cs'), program);
  await writeFile(
    join(project, 'app.csproj'),
    `<Project Sdk="Microsoft.NET.Sdk">
      <PropertyGroup>
        <OutputType>Exe</OutputType>
        <TargetFramework>net10.0</TargetFramework>
        <ImplicitUsings>enable</ImplicitUsings>
        <Nullable>enable</Nullable>
        <NuGetAudit>false</NuGetAudit>
        <RestoreAdditionalProjectSources>${dist}</RestoreAdditionalProjectSources>
        <RestoreAdditionalProjectFallbackFolders>${await nuGetCache()}</RestoreAdditionalProjectFallbackFolders>
      </PropertyGroup>
      <ItemGroup>
        <PackageReference Include="ContextEngine.Clients" Version="${version}" />
      </ItemGroup>
    </Project>`,
  );

  const output = await dotnet(['run', '--project', project], options);
  for (const text of promised) assert.ok(output.includes(text), `The example does not print "${text}":\n${output}`);
});
