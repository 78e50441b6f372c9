import assert from 'node:assert/strict';
import { it } from 'node:test';
import { importSource } from './source.mjs';

const { linksOf, nodesOf, toCards } = await importSource('webviews/graph/cards.ts');
const { arrange, neighbourOf } = await importSource('webviews/graph/layout.ts');

const node = (key, parent, line = 1) => ({ key, parent, location: { line, column: 1 } });
const edge = (from, to, cycle = false) => ({ from, to, cycle });
const outline = (cards) => Object.fromEntries(cards.map((card) => [card.title, nodesOf(card).map(({ key }) => key)]));

it("puts a branch's fields in its card, in the order of the file", () => {
  const nodes = [node('a.u.y', 'a.u', 3), node('a.u'), node('a.u.x', 'a.u', 2), node('a.u.in', 'a.u'), node('a.u.in.z', 'a.u.in')];
  assert.deepEqual(outline(toCards(nodes)), { 'a.u': ['a.u', 'a.u.x', 'a.u.y'], 'a.u.in': ['a.u.in', 'a.u.in.z'] });
});

it('gives a card to fields whose branch is not drawn, unless there is only one', () => {
  const nodes = [node('a.u.x', 'a.u'), node('a.u.y', 'a.u'), node('a.v.x', 'a.v'), node('a.top')];
  assert.deepEqual(outline(toCards(nodes)), { 'a.u': ['a.u.x', 'a.u.y'], 'a.v.x': ['a.v.x'], 'a.top': ['a.top'] });
});

it('draws one arrow between two cards, and one within a card only for a cycle', () => {
  const cards = toCards([node('a.u.x', 'a.u'), node('a.u.y', 'a.u'), node('a.id')]);
  const arrows = (...edges) => linksOf(cards, edges).map((link) => `${link.from.title} ${link.to.title} ${link.edges.length}`);
  assert.deepEqual(arrows(edge('a.u.x', 'a.id'), edge('a.u.y', 'a.id'), edge('a.u.y', 'a.u.x')), ['a.u a.id 2']);
  assert.deepEqual(arrows(edge('a.u.y', 'a.u.x', true), edge('a.u.x', 'a.u.y', true)), ['a.u a.u 2']);
});

for (const [users, flow] of [
  [3, 'TB'],
  [40, 'LR'],
]) {
  it(`lays out ${users} users of one key as ${flow}, where the arrow keys reach every card`, () => {
    const keys = Array.from({ length: users }, (_, n) => `a.k${n}`);
    const cards = toCards(['a.id', 'a.alone', ...keys].map((key) => node(key)));
    const sizes = new Map(cards.map((card, n) => [card, { width: 100 + 7 * n, height: 40 + 21 * (n % 3) }]));
    const layout = arrange(sizes, linksOf(cards, [...keys.map((key) => edge(key, 'a.id')), edge('a.id', 'a.id', true)]));
    assert.equal(layout.flow, flow);
    assert.doesNotMatch([...layout.paths.values()].join(), /NaN|undefined/);

    const reached = new Set([cards[0]]);
    for (const card of reached) {
      for (const [x, y] of [
        [1, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
      ])
        reached.add(neighbourOf(layout, card, { x, y }) ?? card);
    }
    assert.equal(reached.size, cards.length);
  });
}
