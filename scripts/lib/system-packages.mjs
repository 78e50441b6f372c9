// The servers, the browser, the editor and the interpreter that the tests drive.
import { existsSync, readdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { findProgram, run } from './process.mjs';
import { describe, step } from './steps.mjs';

const postgresVersions = '/usr/lib/postgresql';
const postgresFolders = () =>
  (existsSync(postgresVersions) ? readdirSync(postgresVersions) : []).map((v) => join(postgresVersions, v, 'bin'));

/** Debian's name for each, and how to tell that it is there. */
const packages = {
  'redis-server': () => findProgram('redis-server'),
  postgresql: () => findProgram('initdb', postgresFolders()),
  'mariadb-server': () => findProgram('mariadbd', ['/usr/sbin']),
  pgbouncer: () => findProgram('pgbouncer', ['/usr/sbin']),
  chromium: () => findProgram('chromium'),
  neovim: () => findProgram('nvim'),
  python3: () => findProgram('python3'),
  'fonts-dejavu-core': () => process.platform !== 'linux' || existsSync('/usr/share/fonts/truetype/dejavu'),
};

/** Installs the missing ones where that needs no password, and otherwise says which they are. */
export async function installSystemPackages() {
  await installDebianPackages();
  await installMySql();
}

/** Debian has only MariaDB, so MySQL comes from conda-forge. MySqlServer.cs looks for it in this folder. */
async function installMySql() {
  const folder = join(homedir(), '.cache', 'context-engine-tests', 'mysql-8');
  if (['mysqld', 'mysql'].every((name) => existsSync(join(folder, 'bin', name)))) return;

  const micromamba = process.platform !== 'win32' && findProgram('micromamba');
  if (!micromamba) {
    console.log('note  Tests that need MySQL 8 will be skipped. To run them, put micromamba on PATH (Linux and macOS).');
    return;
  }
  try {
    const args = ['create', '-y', '-p', folder, '-c', 'conda-forge', 'mysql-server=8', 'mysql-client=8'];
    await step('Install MySQL 8', () => run(micromamba, args));
  } catch (error) {
    await rm(folder, { recursive: true, force: true });
    console.log(`note  Tests that need MySQL 8 will be skipped, because it could not be installed:\n${describe(error)}`);
  }
}

async function installDebianPackages() {
  const missing = Object.entries(packages).flatMap(([name, isThere]) => (isThere() ? [] : [name]));
  if (missing.length === 0) return;

  const apt = findProgram('apt-get');
  if (!apt || process.getuid?.() !== 0) {
    const how = apt ? `Run: sudo apt-get install ${missing.join(' ')}` : 'Install them with your package manager.';
    console.log(`note  Tests that need ${missing.join(', ')} will be skipped. ${how}`);
    return;
  }

  const env = { DEBIAN_FRONTEND: 'noninteractive' };
  await step(`Install ${missing.join(', ')}`, async () => {
    await run(apt, ['update', '--quiet'], { env });
    await run(apt, ['install', '--yes', '--quiet', '--no-install-recommends', '-o', 'DPkg::Lock::Timeout=120', ...missing], { env });
  });
}
