import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';

/**
 * Reads a whole .vsix or .nupkg.
 * @param {string} path
 * @returns {Promise<Map<string, { bytes: Buffer, mode: number }>>} Its files by name.
 */
export async function readZip(path) {
  // The scripts load before the npm packages are installed.
  const { default: yauzl } = await import('yauzl');
  const zip = await promisify(yauzl.open)(path, { lazyEntries: true });
  const open = promisify(zip.openReadStream.bind(zip));
  const files = new Map();

  return new Promise((resolve, reject) => {
    zip.on('error', reject).on('end', () => resolve(files));
    zip.on('entry', async (entry) => {
      try {
        files.set(entry.fileName, { bytes: await buffer(await open(entry)), mode: entry.externalFileAttributes >>> 16 });
        zip.readEntry();
      } catch (error) {
        reject(error);
      }
    });
    zip.readEntry();
  });
}
