import { randomUUID } from 'node:crypto';
import { type CancellationToken, Disposable } from 'vscode';
import type { EvaluationRequest, EvaluationResult } from '../protocol';
import type { LanguageServer } from '../server/languageServer';
import { messageOf } from '../wording';

/** Runs one operation on the server. Returns undefined if it was cancelled. Errors are returned as results, not thrown. */
export async function evaluate(
  server: LanguageServer,
  request: EvaluationRequest,
  token: CancellationToken,
): Promise<EvaluationResult | undefined> {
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
        // If the server has stopped, there is nothing to cancel.
        server.execute('cancel', id).catch(() => undefined);
      }),
    );
    server.execute('evaluate', { id, ...request }).catch((error) => fail(messageOf(error)));
  });
  listeners?.dispose();
  return result;
}
