import { randomUUID } from 'node:crypto';
import { type CancellationToken, Disposable } from 'vscode';
import type { EvaluationRequest, EvaluationResult } from '../protocol';
import type { LanguageServer } from '../server/languageServer';
import { messageOf } from '../wording';

/** Runs one operation on the server. Undefined means that it was cancelled; any failure is a result. */
export async function evaluate(server: LanguageServer, request: EvaluationRequest, token: CancellationToken): Promise<EvaluationResult | undefined> {
  if (token.isCancellationRequested) return undefined;
  const id = randomUUID();
  let listeners: Disposable | undefined;
  const result = await new Promise<EvaluationResult | undefined>((resolve) => {
    const fail = (message: string) => resolve({ key: request.key, status: 'error', error: { kind: 'ServerFailed', message }, trace: [] });
    listeners = Disposable.from(
      server.onDidEvaluate((event) => event.id === id && resolve(event.result)),
      server.onDidStop(() => fail('The language server stopped before the evaluation ended.')),
      token.onCancellationRequested(() => {
        resolve(undefined);
        // A server that is gone has nothing left to cancel.
        server.execute('cancel', id).catch(() => undefined);
      }),
    );
    server.execute('evaluate', { id, ...request }).catch((error) => fail(messageOf(error)));
  });
  listeners?.dispose();
  return result;
}
