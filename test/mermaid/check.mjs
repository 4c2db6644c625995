// Has Mermaid render what hierarchy_draw writes, and checks that each label shows as itself.
// `make test-mermaid` runs it, at the top of the checkout and against a throwaway cluster.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { JSDOM } from 'jsdom';

// Mermaid looks for a page when it is loaded. Sizes do not matter here.
const { window } = new JSDOM('<body></body>');
const { document, CSSStyleSheet } = window;
Object.assign(global, { window, document, CSSStyleSheet });
window.SVGElement.prototype.getBBox = () => ({ x: 0, y: 0, width: 10, height: 10 });
const { default: mermaid } = await import('mermaid');

// The awkward labels, then every pair of the signs that are not always escaped.
const SIGNS = `unnest(string_to_array(', '' / ? ! [ ] - + = ( ) . _ 1 a', ' ') || ' '::text)`;
const MORE_LABELS = `
    INSERT INTO labels
    SELECT 1000 + row_number() OVER (), a || b, a || b FROM ${SIGNS} a, ${SIGNS} b`;
const QUERY = `
    SELECT json_build_object(
        'lines', ARRAY(SELECT hierarchy_draw('labelled', 'label', 'mermaid')),
        'shown', ARRAY(SELECT shown FROM labels ORDER BY id))`;

const { lines, shown } = JSON.parse(execFileSync(
    'psql',
    ['-XqAt', '-v', 'ON_ERROR_STOP=1', '-f', 'test/include/labels.sql', '-c', MORE_LABELS, '-c', QUERY],
    { env: { ...process.env, PGCLIENTENCODING: 'UTF8' } }));

const { svg } = await mermaid.render('picture', lines.join('\n'));
document.body.innerHTML = svg;

// Markup that took effect leaves an element behind, or loses its signs.
function textOf(node) {
    if (node.nodeType === node.TEXT_NODE) {
        return node.data.replaceAll('\u00a0', ' ').replaceAll('\u2060', '');
    }
    const inside = [...node.childNodes].map(textOf).join('');
    const name = node.localName;
    return name === 'br' ? '\n' : name === 'p' || name === 'span' ? inside : `«${name}»${inside}`;
}

const rendered = [];
for (const node of document.querySelectorAll('g.node')) {
    const rank = Number(/-n(\d+)-/.exec(node.id)[1]);
    rendered[rank - 1] = textOf(node.querySelector('.nodeLabel'));
}
const outcomes = shown.map((label, i) => ({ label, rendered: rendered[i] }));
assert.deepEqual(outcomes.filter((outcome) => outcome.rendered !== outcome.label), []);
assert.equal(document.querySelectorAll('path.flowchart-link').length, shown.length - 1);
console.log(`Mermaid shows all ${shown.length} labels as they are.`);
