// From spawning the server to the first diagnostics of a 100-line file.
import { join } from 'node:path';
import { Driver } from '../lib/driver.mjs';
import { keysPerAccount, linesPerAccount, writeSet } from '../lib/manifests.mjs';
import { expect, interleaved } from '../lib/measure.mjs';

export async function start({ scratch, ours, peer, peerPauseMs, rounds, report }) {
  const small = { accounts: 100 / linesPerAccount };
  const alone = await writeSet(join(scratch, 'start'), small);
  const workspace = join(scratch, 'workspace');
  const inLarge = await writeSet(join(workspace, 'large'), { files: 1000, accounts: 100 / keysPerAccount });
  const besideLarge = await writeSet(join(workspace, 'small'), small);
  const inWorkspace = (name, { file, text }) => ({ folder: workspace, file: join(name, file), text });

  const [usual, first, theirs, beside, within] = await interleaved({ rounds }, [
    () => spawnToDiagnostics(ours, alone),
    (round) => spawnToDiagnostics(ours, alone, { CONTEXT_ENGINE_CACHE: join(scratch, `empty-cache-${round}`) }),
    () => spawnToDiagnostics(peer, alone),
    () => spawnToDiagnostics(ours, inWorkspace('small', besideLarge)),
    () => spawnToDiagnostics(ours, inWorkspace('large', inLarge)),
  ]);
  const row = { work: 'spawn to first diagnostics, 100 lines', ours: usual, against: 'the peer', theirs, unit: 'ms' };
  report.add({ ...row, target: 0.75 });
  report.add({ ...row, work: '', against: 'the peer without its pause', theirs: theirs - peerPauseMs });
  report.add({ ...row, work: 'the same, first start after installing', ours: first });
  const crowded = { against: 'the file alone', theirs: usual, unit: 'ms' };
  report.add({ ...crowded, work: 'the same, while 1,000 other files are indexed', ours: beside });
  report.add({ ...crowded, work: 'the same, for one file of a set of 1,000', ours: within, target: 1.5 });
}

export async function spawnToDiagnostics(command, { folder, file, text }, env) {
  const begun = performance.now();
  const server = new Driver(command, folder, env);
  await server.initialize();
  const diagnostics = await server.open(file, text);
  const elapsed = performance.now() - begun;
  expect(diagnostics.length === 0, `no diagnostic in ${file}, not ${JSON.stringify(diagnostics[0])}`);
  await server.stop();
  return elapsed;
}
