import { spawn } from 'node:child_process';
import { statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root } from './paths.mjs';

const windows = process.platform === 'win32';

/** An error whose message says all that the reader needs, so it is shown without a stack trace. */
export class Failure extends Error {}

/**
 * @typedef {object} RunOptions
 * @property {string} [cwd] Default: the repository's root.
 * @property {NodeJS.ProcessEnv} [env] Changes to this process's variables. `undefined` removes one.
 * @property {boolean} [show] Leave the output on the terminal instead of collecting it.
 * @property {number} [minutes] End the program after this long.
 */

/**
 * Runs a program to its end, whatever its exit status.
 * @param {string} program
 * @param {string[]} args
 * @param {RunOptions} [options]
 * @returns {Promise<{ status: number, stdout: string, output: string }>} `output` has both streams.
 */
export function attempt(program, args, { cwd = root, env, show = false, minutes } = {}) {
  // Windows starts a batch file, such as code.cmd, only through its shell.
  const shell = windows && /\.(cmd|bat)$/i.test(program);
  const quote = (/** @type {string} */ word) => (shell ? `"${word}"` : word);
  const child = spawn(quote(program), args.map(quote), {
    cwd,
    shell,
    env: { ...process.env, ...env },
    stdio: show ? 'inherit' : ['ignore', 'pipe', 'pipe'],
  });

  let stdout = '';
  let output = '';
  child.stdout?.setEncoding('utf8').on('data', (text) => {
    stdout += text;
    output += text;
  });
  child.stderr?.setEncoding('utf8').on('data', (text) => (output += text));

  const giveUp = () => {
    output += `\nEnded after ${minutes} minutes.\n`;
    child.kill('SIGKILL');
  };
  const limit = minutes && setTimeout(giveUp, minutes * 60_000).unref();

  return new Promise((resolve, reject) => {
    child.on('error', (error) => reject(new Failure(`Could not start ${program}: ${error.message}`)));
    child.on('close', (status) => resolve({ status: status ?? 1, stdout, output }));
    child.on('exit', () => {
      clearTimeout(limit);
      // A build server that the program left behind may hold its pipes open.
      setTimeout(() => [child.stdout, child.stderr].forEach((pipe) => pipe?.destroy()), 2000).unref();
    });
  });
}

/**
 * Runs a program that must succeed.
 * @param {string} program
 * @param {string[]} args
 * @param {RunOptions} [options]
 * @returns {Promise<string>} Its standard output.
 */
export async function run(program, args, options) {
  const { status, stdout, output } = await attempt(program, args, options);
  if (status !== 0) throw new Failure(`${output.trim()}\n\n${[program, ...args].join(' ')} exited with ${status}.`.trim());
  return stdout;
}

/**
 * @param {string[]} args
 * @param {RunOptions} [options]
 */
export function npm(args, options) {
  return run(findProgram('npm') ?? 'npm', [...args, '--no-audit', '--no-fund', '--loglevel=error'], options);
}

/**
 * Looks for a program on PATH, then in the given folders.
 * @param {string} name
 * @param {string[]} [folders]
 * @returns {string | undefined} Its full path.
 */
export function findProgram(name, folders = []) {
  const names = windows ? [`${name}.exe`, `${name}.cmd`] : [name];
  return [...(process.env.PATH ?? '').split(delimiter).filter(Boolean), ...folders]
    .flatMap((folder) => names.map((file) => join(folder, file)))
    .find(isFile);
}

/** @param {string} path */
function isFile(path) {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
