import pg from 'pg';

const TEAM = `
    SELECT * FROM hierarchy_descendants_aggregate(
        hierarchy_query('staff', 'id', 'boss', period => 'since, until', valid_at => $1::date),
        'count(*) AS people', node_where => 'id = ANY ($1)', params => ROW($2::integer[]))
        AS t(title text, people integer)`;

const client = new pg.Client();
await client.connect();
const { rows } = await client.query(TEAM, ['2025-06-01', [1, 2]]);
for (const { title, people } of rows) {
    console.log(`${title}: ${people}`);
}
await client.end();
