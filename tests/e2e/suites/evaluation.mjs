import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { it } from 'node:test';
import { evaluateAt, evaluationPanel, inlineValues } from '../lib/views.mjs';
import { eventually, isGone, shows, textOf } from '../lib/wait.mjs';

export default (shared) => {
  it('evaluates from the palette, shows how the value was found, and goes to a step', async () => {
    const { vscode } = shared;
    await vscode.openAt('shop/session.yml', '|greeting:');
    await vscode.command('Context Engine: Evaluate Key');
    await shows(vscode.picks.first(), 'session.greeting');
    await vscode.pick('session.user.name');

    const panel = await evaluationPanel(vscode);
    await shows(panel.value, '"Marta Silva"');
    await shows(panel.summary, /local · dry run · .*2 queries · 2 store misses · 2 skipped writes/);
    await shows(panel.steps, /KVS read\s+tenant:acme:user:1\s+miss/);
    await shows(panel.steps, /SELECT .*full_name.* FROM users WHERE id = \?\nwith 1\n/);
    await shows(panel.steps, /KVS write\s+tenant:acme:user:1\s+dry run/);

    await panel.steps.filter({ hasText: 'connections.common' }).first().click();
    await vscode.editor('shop/connections.yml').waitFor();

    await panel.enter('request.tenant', 'globex');
    await shows(panel.value, '"Jonas Weber"');
    await panel.enter('request.tenant', '');
    await shows(panel.value, '"Marta Silva"');
  });

  it("evaluates from the context menu, and shows a record's fields in the editor", async () => {
    const { vscode } = shared;
    const editor = await vscode.openAt('shop/billing.yml', '|plan:');
    const item = vscode.page.getByRole('menuitem', { name: /^Evaluate Key/ });
    await vscode.until(item, () => vscode.press('Escape', 'Shift+F10'));
    await item.hover();
    await vscode.press('Enter');
    await shows((await evaluationPanel(vscode)).value, 'monthly_price');
    await eventually(async () => {
      const values = await inlineValues(editor);
      for (const value of ['= "Business"', '= 250']) assert.ok(values.includes(value), values.join('\n'));
    });

    await vscode.configure({ 'contextEngine.inlineValues': false });
    await eventually(async () => assert.deepEqual(await inlineValues(editor), []));
    await vscode.configure({});
    await eventually(async () => assert.ok((await inlineValues(editor)).includes('= 250')));
  });

  it('folds and copies the value by keyboard', async () => {
    const { vscode } = shared;
    const panel = await evaluateAt(vscode, 'shop/billing.yml', '|plan:');
    const limits = panel.value.getByRole('treeitem').filter({ hasText: 'limits' });
    await panel.value.getByRole('treeitem').first().click();
    await vscode.press('ArrowDown', 'ArrowDown', 'ArrowLeft');
    await limits.and(panel.frame.locator('[aria-expanded="false"]')).waitFor();
    await vscode.press('ArrowRight', 'ArrowDown', 'Control+c');
    await eventually(async () => assert.equal(await vscode.clipboard(), '250'));
    await panel.button('Copy Value').click();
    await eventually(async () => assert.equal(JSON.parse(await vscode.clipboard()).limits.seats, 250));
  });

  it('shows masked values in the editor until an edit, which makes the panel stale', async () => {
    const { vscode } = shared;
    const panel = await evaluateAt(vscode, 'shop/session.yml', '  |phone: #');
    const editor = vscode.editor('shop/session.yml');
    await shows(panel.value, '********');
    await eventually(async () => assert.ok((await inlineValues(editor)).includes('= "********"')));

    await panel.rerun(() => panel.button('Reveal Secrets').click());
    await shows(panel.value, /"\+\d/);
    assert.doesNotMatch((await inlineValues(editor)).join(), /\+\d/);
    await panel.rerun(() => panel.button('Hide Secrets').click());
    await shows(panel.value, '********');

    await vscode.openAt('shop/session.yml', 'phone: |phone');
    await vscode.press('Control+Delete');
    await vscode.insert('role');
    await shows(panel.notice, 'The manifests have changed');
    await eventually(async () => assert.deepEqual(await inlineValues(editor), []));
    await panel.rerun(() => panel.button('Run again').click());
    await isGone(panel.notice);
    await panel.rerun(() => panel.button('Reveal Secrets').click());
    await shows(panel.value, '"admin"');
  });

  it('asks for a missing input, and remembers it until told to forget', async () => {
    const { vscode } = shared;
    let panel = await evaluateAt(vscode, 'service/account.yml', '|authorization:');
    await shows(panel.notice, 'This key needs request.api_token');
    assert.equal(await panel.field('request.api_token').getAttribute('type'), 'password');
    await panel.frame.locator('input:focus').waitFor();
    await panel.enter('request.api_token', 'open-sesame');
    await shows(panel.value, '********');

    await vscode.reset();
    panel = await evaluateAt(vscode, 'service/account.yml', '|authorization:');
    assert.equal(await panel.field('request.api_token').inputValue(), '');
    assert.doesNotMatch(await textOf(panel.frame.locator('body')), /open-sesame/);
    await panel.rerun(() => panel.button('Reveal Secrets').click());
    await shows(panel.value, 'Bearer open-sesame');

    await vscode.command('Context Engine: Forget Request Inputs');
    await shows(vscode.statusBar, 'inputs were cleared');
    panel = await evaluateAt(vscode, 'service/account.yml', '|authorization:');
    await shows(panel.notice, 'This key needs request.api_token');
  });

  it('shows an error with its chain and the step that failed', async () => {
    const panel = await evaluateAt(shared.vscode, 'service/account.yml', '|banner:');
    await shows(panel.notice, /no-such-file\.json[^]*account\.banner → account\.avatar\nLoadFailed · NotFound at account\.yml:\d+/);
    await shows(panel.steps.last(), /File load\s+no-such-file\.json/);
  });

  it('shows a 404, a missing field and parallel loads as what they are', async (test) => {
    // Neither request is answered until both have arrived.
    const waiting = [];
    const api = createServer((request, response) => {
      waiting.push(() => (request.url === '/plan' ? response.writeHead(404).end() : response.end('{"newBilling": true}')));
      if (waiting.length === 2) for (const answer of waiting.splice(0)) answer();
    }).listen(0, '127.0.0.1');
    test.after(() => api.close().closeAllConnections());
    await once(api, 'listening');

    const panel = await evaluateAt(shared.vscode, 'service/offer.yml', '|summary:');
    await panel.enter('request.origin', `http://127.0.0.1:${api.address().port}`);
    await shows(panel.summary, '2 warnings: offer.plan, offer.flags.new_billing');
    await shows(panel.steps, /offer\.summary\s+computed/);
    await shows(panel.steps, /not found\s+parallel\s+offer\.plan: GET \S+ returned 404\. The default is used\./);
    await shows(panel.steps, /incomplete\s+parallel\s+offer\.flags\.new_billing: The response has no field new_billing/);
    await panel.enter('request.origin', '');
  });

  it('cancels a request that hangs', async (test) => {
    const silent = createServer().listen(0, '127.0.0.1');
    test.after(() => silent.close().closeAllConnections());
    await once(silent, 'listening');
    let request;
    silent.on('request', (incoming) => (request = incoming));

    const panel = await evaluateAt(shared.vscode, 'service/account.yml', '|report:');
    await panel.field('request.origin').fill(`http://127.0.0.1:${silent.address().port}`);
    await panel.field('request.origin').press('Enter');
    await eventually(() => assert.equal(request?.url, '/report'));
    await panel.button('Cancel').click();
    await shows(panel.notice, 'Cancelled');
    await eventually(() => assert.ok(request.socket.destroyed));
  });
};
