// `check` on 1,000 files and 100,000 keys, against parsing alone and against a tenth of the keys.
import { join } from 'node:path';
import { msbuild } from '../../../scripts/lib/dotnet.mjs';
import { artifacts } from '../../../scripts/lib/paths.mjs';
import { run } from '../../../scripts/lib/process.mjs';
import { findTarget } from '../../../scripts/lib/targets.mjs';
import { keysPerAccount, writeSet } from '../lib/manifests.mjs';
import { interleaved, peakMemory, timed } from '../lib/measure.mjs';

export async function check({ scratch, ours: [executable], rounds, report }) {
  const parser = await buildParser();
  const write = async (files) => (await writeSet(join(scratch, `check-${files}`), { files, accounts: 100 / keysPerAccount })).folder;
  const [large, small] = [await write(1000), await write(100)];
  const checking = (folder) => [executable, ['check', '--deny-warnings', folder]];

  const [took, parsing, tenth] = await interleaved({ rounds }, [
    () => timed(() => run(...checking(large))),
    () => timed(() => run(parser, [large])),
    () => timed(() => run(...checking(small))),
  ]);
  const [memory, tenthMemory] = await interleaved({ rounds: 3, warmUp: 0 }, [
    () => peakMemory(...checking(large)),
    () => peakMemory(...checking(small)),
  ]);

  const work = '`check`, 1,000 files and 100,000 keys';
  report.add({ work, ours: took, against: "YamlDotNet's parser alone", theirs: parsing, unit: 'ms', target: 2 });
  report.add({ work: '', ours: took, against: 'a tenth of the keys', theirs: tenth, unit: 'ms', target: 12 });
  report.add({ work: 'its peak memory', ours: memory, against: 'a tenth of the keys', theirs: tenthMemory, unit: 'MiB', target: 12 });
}

async function buildParser() {
  const output = join(artifacts, 'bench', 'parser-only');
  await msbuild('publish', join(import.meta.dirname, '..', 'ParserOnly'), '--runtime', findTarget().runtime, '--output', output);
  return join(output, process.platform === 'win32' ? 'ParserOnly.exe' : 'ParserOnly');
}
