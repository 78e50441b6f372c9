// From spawning the server to the first diagnostics of a 100-line file.
import { join } from 'node:path';
import { Driver } from '../lib/driver.mjs';
import { linesPerAccount, writeSet } from '../lib/manifests.mjs';
import { expect, interleaved } from '../lib/measure.mjs';

export async function start({ scratch, ours, peer, peerPauseMs, rounds, report }) {
  const { folder, file, text } = await writeSet(join(scratch, 'start'), { accounts: 100 / linesPerAccount });
  const spawnToDiagnostics = async (command, env) => {
    const begun = performance.now();
    const server = new Driver(command, folder, env);
    await server.initialize();
    const diagnostics = await server.open(file, text);
    const elapsed = performance.now() - begun;
    expect(diagnostics.length === 0, `no diagnostic in ${file}, not ${JSON.stringify(diagnostics[0])}`);
    await server.stop();
    return elapsed;
  };

  const [usual, first, theirs] = await interleaved({ rounds }, [
    () => spawnToDiagnostics(ours),
    (round) => spawnToDiagnostics(ours, { CONTEXT_ENGINE_CACHE: join(scratch, `empty-cache-${round}`) }),
    () => spawnToDiagnostics(peer),
  ]);
  const row = { work: 'spawn to first diagnostics, 100 lines', ours: usual, against: 'the peer', theirs, unit: 'ms' };
  report.add({ ...row, target: 0.75 });
  report.add({ ...row, work: '', against: 'the peer without its pause', theirs: theirs - peerPauseMs });
  report.add({ ...row, work: 'the same, first start after installing', ours: first });
}
