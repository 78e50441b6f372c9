// Edits, requests and memory with one large file open, and edits in a large set.
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Driver } from '../lib/driver.mjs';
import { editsOf, keysPerAccount, linesPerAccount, writeSet } from '../lib/manifests.mjs';
import { expect, interleaved, median, memoryOf, timed } from '../lib/measure.mjs';

export async function edits(bench) {
  await inOneFile(bench, 5_000, 0.05);
  await inOneFile(bench, 50_000, 0.03, async (ours, peer, set) => {
    const [used, theirs] = [await memoryOf(ours.process.pid), await memoryOf(peer.process.pid)];
    bench.report.add({
      work: 'memory with that file open, after the edits',
      ours: used,
      against: 'the peer',
      theirs,
      unit: 'MiB',
      target: 0.4,
    });
    await requests(bench, ours, peer, set);
  });
  await afterThreeEdits(bench);
}

/** A short session. The peer's memory grows with further edits, so this is the harder comparison. */
async function afterThreeEdits({ scratch, ours, peer, rounds, report }) {
  const set = await writeSet(join(scratch, 'memory'), { accounts: 50_000 / linesPerAccount });
  const [atOnce, afterPause] = [0, 1].map(() => [[], []]);
  for (let round = 0; round < Math.min(rounds, 5); round++) {
    for (const [index, command] of [ours, peer].entries()) {
      const server = await opened(command, set);
      const edit = editing(server, set, 'a placeholder', { isPeer: command === peer });
      for (let number = 0; number < 3; number++) await edit(number);
      atOnce[index].push(await memoryOf(server.process.pid));
      await setTimeout(1000);
      afterPause[index].push(await memoryOf(server.process.pid));
      await server.stop();
    }
  }
  const row = ([used, theirs]) => ({ ours: median(used), against: 'the peer', theirs: median(theirs), unit: 'MiB' });
  report.add({ work: 'memory with 50,000 lines open, right after three edits', ...row(atOnce), target: 0.4 });
  report.add({ work: 'the same, a second later', ...row(afterPause) });
}

export async function sets({ scratch, ours, rounds, report }) {
  const sizes = await Promise.all(
    [1000, 10].map((files) => writeSet(join(scratch, `files-${files}`), { files, accounts: 100 / keysPerAccount })),
  );
  const servers = [await opened(ours, sizes[0]), await opened(ours, sizes[1])];
  for (const server of servers) await server.request('contextEngine/idle');
  for (const kind of Object.keys(editsOf(sizes[0].text).kinds)) {
    const measures = servers.map((server, index) => editing(server, sizes[index], kind));
    const [large, small] = await interleaved({ rounds: rounds * 20, warmUp: 4 }, measures);
    report.add({
      work: `an edit among 1,000 files: ${kind}`,
      ours: large,
      against: 'among 10 files',
      theirs: small,
      unit: 'ms',
      target: 2,
    });
  }
  for (const server of servers) await server.stop();
}

async function inOneFile(bench, lines, target, thenMeasure) {
  const set = await writeSet(join(bench.scratch, `lines-${lines}`), { accounts: lines / linesPerAccount });
  const [ours, peer] = [await opened(bench.ours, set), await opened(bench.peer, set)];
  for (const kind of Object.keys(editsOf(set.text).kinds)) {
    const measures = [editing(ours, set, kind), editing(peer, set, kind, { isPeer: true })];
    const [took, theirs] = await interleaved({ rounds: bench.rounds * 2, warmUp: 4 }, measures);
    const row = { work: `an edit to diagnostics, ${lines.toLocaleString('en-US')} lines: ${kind}`, ours: took, theirs, unit: 'ms' };
    bench.report.add({ ...row, against: 'the peer', target });
    bench.report.add({ ...row, work: '', against: 'the peer without its pause', theirs: theirs - bench.peerPauseMs });
  }
  await thenMeasure?.(ours, peer, set);
  await ours.stop();
  await peer.stop();
}

/** Each request goes out right behind an edit, without waiting for that edit's diagnostics. */
async function requests({ rounds, report }, ours, peer, { file, text }) {
  const { kinds, inPlaceholder: position } = editsOf(text);
  const turns = new Map();
  const asking = (server, method) => async () => {
    turns.set(server, (turns.get(server) ?? -1) + 1);
    let checked, answer;
    const took = await timed(async () => {
      checked = server.change(file, kinds['a new key'][turns.get(server) % 2].change);
      answer = await server.request(`textDocument/${method}`, { textDocument: { uri: server.uriOf(file) }, position });
    });
    await checked;
    expect(server === peer || Object.keys(answer?.items ?? answer ?? {}).length > 0, `an answer to ${method}`);
    return took;
  };

  const methods = ['hover', 'definition', 'completion'];
  const [theirs, ...took] = await interleaved({ rounds, warmUp: 2 }, [
    asking(peer, 'hover'),
    ...methods.map((method) => asking(ours, method)),
  ]);
  for (const [index, method] of methods.entries()) {
    report.add({
      work: `${method} there, right after an edit`,
      ours: took[index],
      against: "the peer's hover",
      theirs,
      unit: 'ms',
      target: 0.1,
    });
  }
}

export async function opened(command, { folder, file, text }) {
  const server = new Driver(command, folder);
  await server.initialize();
  expect((await server.open(file, text)).length === 0, `no diagnostic in ${file}`);
  return server;
}

export function editing(server, { file, text }, kind, { isPeer = false, pair = editsOf(text).kinds[kind] } = {}) {
  return (round) =>
    timed(async () => {
      const { change, problems } = pair[round % 2];
      const diagnostics = await server.change(file, change);
      expect(diagnostics.length === (isPeer ? 0 : problems), `${problems} diagnostics after an edit, not ${JSON.stringify(diagnostics)}`);
    });
}
