import knex from 'knex';

const db = knex({ client: 'pg', connection: {} });
const below = id => db.fromRaw('hierarchy_descendants(NULL::categories, ?)', [id]).select(db.raw('(node).*'));
const above = id => db.fromRaw('hierarchy_ancestors(NULL::categories, ?)', [id]).select(db.raw('(node).*'));
const page = (id, after) => db.fromRaw(`hierarchy_descendants(NULL::categories, ?,
    siblings_order_by => 'position', after => ?::int)`, [id, after]).select(db.raw('(node).*')).limit(3);
const move = (id, place, target) => db.raw('SELECT hierarchy_move(NULL::categories, ?, ?, ?)', [id, place, target]);
const tree = () => db.fromRaw(`hierarchy_descendants_aggregate(
    hierarchy_query('categories', siblings_order_by => 'name'), 'count(item) AS items',
    join_source => 'listings', join_on => 'category = id') AS t(name text, hierarchy_level int, items int)`);

console.log((await below(2)).map(c => c.name).join(', '));
console.log((await above(4)).map(c => c.name).join(' > '));
for (const { name, hierarchy_level: level, items } of await tree()) {
    console.log(`${'  '.repeat(level - 1)}${name} (${items})`);
}
await move(5, 'before', 4);
for (let rows = await page(1, null); rows.length > 0; rows = await page(1, rows.at(-1).id)) {
    console.log('Page:', rows.map(c => c.name).join(', '));
}
await db('categories').where({ id: 2 }).update({ parent_id: 4 }).catch(error => console.log(error.detail));
await db.destroy();
