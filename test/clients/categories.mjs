import knex from 'knex';

const db = knex({ client: 'pg', connection: {} });
const below = id => db.fromRaw('hierarchy_descendants(NULL::categories, ?)', [id]).select(db.raw('(node).*'));
const above = id => db.fromRaw('hierarchy_ancestors(NULL::categories, ?)', [id]).select(db.raw('(node).*'));
const tree = () => db.fromRaw(`hierarchy_descendants_aggregate(
    hierarchy_query('categories', siblings_order_by => 'name'), 'count(item) AS items',
    join_source => 'listings', join_on => 'category = id') AS t(name text, hierarchy_level int, items int)`);

console.log((await below(2)).map(c => c.name).join(', '));
console.log((await above(4)).map(c => c.name).join(' > '));
for (const { name, hierarchy_level: level, items } of await tree()) {
    console.log(`${'  '.repeat(level - 1)}${name} (${items})`);
}
await db('categories').where({ id: 2 }).update({ parent_id: 4 }).catch(error => console.log(error.detail));
await db.destroy();
