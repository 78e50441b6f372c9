// The one LSP client that drives both servers.
import { spawn } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Failure } from '../../../scripts/lib/process.mjs';

const patienceMs = 120_000;

// With its schema stores off, the peer makes no request to the network.
const settings = {
  yaml: { validate: true, hover: true, completion: true, schemaStore: { enable: false }, kubernetesCRDStore: { enable: false } },
};

const capabilities = {
  workspace: { configuration: true, workspaceFolders: true, didChangeWatchedFiles: { dynamicRegistration: true } },
  textDocument: {
    publishDiagnostics: { relatedInformation: true, versionSupport: true, tagSupport: { valueSet: [1, 2] } },
    hover: { contentFormat: ['markdown', 'plaintext'] },
    definition: { linkSupport: true },
    completion: { completionItem: { snippetSupport: true, documentationFormat: ['markdown', 'plaintext'] } },
  },
  window: { workDoneProgress: true },
};

export class Driver {
  #messages = new EventEmitter();
  #lastId = 0;
  #version = 0;

  /**
   * @param {string[]} command
   * @param {string} folder
   * @param {NodeJS.ProcessEnv} [env]
   */
  constructor([program, ...args], folder, env = {}) {
    this.folder = folder;
    this.process = spawn(program, args, { stdio: ['pipe', 'pipe', 'inherit'], env: { ...process.env, ...env } });
    this.exited = new Promise((resolve) => this.process.on('close', resolve));
    this.process.stdout.on(
      'data',
      frames((message) => this.#receive(message)),
    );
    this.process.stdin.on('error', () => {});
  }

  async initialize() {
    const uri = pathToFileURL(this.folder).href;
    await this.request('initialize', { processId: process.pid, rootUri: uri, workspaceFolders: [{ uri, name: 'bench' }], capabilities });
    this.notify('initialized', {});
  }

  uriOf(file) {
    return pathToFileURL(join(this.folder, file)).href;
  }

  /** Resolves with the document's first diagnostics. */
  open(file, text) {
    this.notify('textDocument/didOpen', { textDocument: { uri: this.uriOf(file), languageId: 'yaml', version: ++this.#version, text } });
    return this.#diagnostics(file);
  }

  /** Resolves with the diagnostics that follow the change. */
  change(file, change) {
    this.notify('textDocument/didChange', { textDocument: { uri: this.uriOf(file), version: ++this.#version }, contentChanges: [change] });
    return this.#diagnostics(file);
  }

  notify(method, params) {
    this.#send({ method, params });
  }

  async request(method, params) {
    const id = ++this.#lastId;
    this.#send({ id, method, params });
    const { result, error } = await this.next(method, (message) => message.id === id && !message.method);
    if (error) throw new Failure(`${method} failed: ${error.message}`);
    return result;
  }

  next(what, fits) {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(
        () => reject(new Failure(`No answer to ${what} came from ${this.process.spawnargs.join(' ')}.`)),
        patienceMs,
      );
      const listen = (message) => {
        if (!fits(message)) return;
        clearTimeout(timer);
        this.#messages.off('message', listen);
        resolve(message);
      };
      this.#messages.on('message', listen);
    });
  }

  async stop() {
    await this.request('shutdown');
    this.notify('exit');
    await this.exited;
  }

  // The peer sends no version. It answers each edit once, and the benchmark never has two edits under way.
  async #diagnostics(file) {
    const [uri, version] = [this.uriOf(file), this.#version];
    const fits = ({ method, params }) =>
      method === 'textDocument/publishDiagnostics' && params.uri === uri && (params.version ?? this.#unversioned(version)) === version;
    return (await this.next(`version ${version} of ${file}`, fits)).params.diagnostics;
  }

  #unversioned(version) {
    return this.process.spawnfile === process.execPath ? version : undefined;
  }

  #send(message) {
    const body = JSON.stringify({ jsonrpc: '2.0', ...message });
    this.process.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  #receive(message) {
    if (message.method && 'id' in message) {
      const result =
        message.method === 'workspace/configuration' ? message.params.items.map(({ section }) => settings[section] ?? {}) : null;
      this.#send({ id: message.id, result });
    }
    this.#messages.emit('message', message);
  }
}

/** Makes a listener that cuts a stream's chunks into messages. */
function frames(receive) {
  let pending = Buffer.alloc(0);
  return (chunk) => {
    pending = Buffer.concat([pending, chunk]);
    for (let headerEnd; (headerEnd = pending.indexOf('\r\n\r\n')) >= 0;) {
      const end = headerEnd + 4 + Number(/Content-Length: (\d+)/i.exec(pending.toString('ascii', 0, headerEnd))[1]);
      if (pending.length < end) return;
      const message = JSON.parse(pending.toString('utf8', headerEnd + 4, end));
      pending = pending.subarray(end);
      receive(message);
    }
  };
}
