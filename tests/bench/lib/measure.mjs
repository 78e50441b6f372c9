import { spawn } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import { attempt, Failure } from '../../../scripts/lib/process.mjs';

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** How many milliseconds a piece of work takes. */
export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/**
 * Takes each measure in turn, round after round, so that whatever disturbs the machine disturbs all alike.
 * @param {{ rounds: number, warmUp?: number }} plan
 * @param {((round: number) => Promise<number>)[]} measures
 * @returns {Promise<number[]>} The median of each.
 */
export async function interleaved({ rounds, warmUp = 1 }, measures) {
  const samples = measures.map(() => []);
  for (let round = 0; round < warmUp + rounds; round++) {
    for (const [index, measure] of measures.entries()) samples[index].push(await measure(round));
  }
  return samples.map((values) => median(values.slice(warmUp)));
}

/** A process's resident memory in MiB, or NaN if it has ended. */
export async function memoryOf(pid) {
  if (process.platform === 'linux')
    return Number(/VmRSS:\s*(\d+)/.exec(await readFile(`/proc/${pid}/status`, 'utf8').catch(() => ''))?.[1]) / 1024;
  const { stdout } =
    process.platform === 'win32'
      ? await attempt('powershell', ['-NoProfile', '-Command', `(Get-Process -Id ${pid}).WorkingSet64 -shr 10`])
      : await attempt('ps', ['-o', 'rss=', '-p', String(pid)]);
  return Number.parseInt(stdout, 10) / 1024;
}

/** The most resident memory in MiB that a program has while it runs. */
export async function peakMemory(program, args) {
  const child = spawn(program, args, { stdio: 'ignore' });
  let peak = 0;
  while (child.exitCode === null && child.signalCode === null) {
    peak = Math.max(peak, (await memoryOf(child.pid)) || 0);
    await setTimeout(2);
  }
  return peak;
}

/** A fast wrong answer must not count. */
export function expect(holds, what) {
  if (!holds) throw new Failure(`The benchmark expected ${what}.`);
}
