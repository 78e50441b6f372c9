import { execFile } from 'node:child_process';
import { executablePath } from './process';

const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;
const TIME_LIMIT_MS = 5 * 60_000;

export interface Output {
  text: string;
  /** What the command printed to standard error although it succeeded. */
  warnings: string;
}

/** Runs a command of the server's executable, without a shell. It throws the command's own message if that fails. */
export async function runCommand(extensionPath: string, folder: string, args: string[], signal?: AbortSignal): Promise<Output> {
  const executable = await executablePath(extensionPath);
  // Windows looks for a bare name in the working folder first, unless this variable is set.
  const env = { ...process.env, NO_COLOR: '1', NoDefaultCurrentDirectoryInExePath: '1' };
  const options = { cwd: folder, env, signal, windowsHide: true, maxBuffer: MAX_OUTPUT_BYTES, timeout: TIME_LIMIT_MS };
  return new Promise((resolve, reject) => {
    execFile(executable, args, options, (error, text, errors) => {
      const message = errors
        .replace(/^\s*(?:error|warning|help): /gm, '')
        .replace(/\s+/g, ' ')
        .trim();
      if (error) reject(new Error(message || error.message));
      else resolve({ text, warnings: message });
    });
  });
}
