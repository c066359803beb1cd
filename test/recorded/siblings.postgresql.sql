SELECT json_agg(page.c0) AS c0, json_agg(page.c1) AS c1 FROM (SELECT t0."id" AS c0, CASE WHEN octet_length(t0."name"::text) < $1::int4 THEN t0."name"::text ELSE substr(t0."name"::text, 1, $1::int4) END AS c1 FROM "Person" AS t0 ORDER BY t0."id" LIMIT 50 OFFSET 2) AS page;

SELECT json_agg(page.n) AS n, json_agg(page.c0) AS c0 FROM (SELECT t2.n::int4 AS n, p.c0 FROM unnest((SELECT $1::int8[])) WITH ORDINALITY AS t2(v0, n) CROSS JOIN LATERAL (SELECT CASE WHEN octet_length(t1."name"::text) < $2::int4 THEN t1."name"::text ELSE substr(t1."name"::text, 1, $2::int4) END AS c0 FROM "_HobbyToPerson" AS t0 JOIN "Hobby" AS t1 ON t1."id" = t0."A" WHERE t0."B" = t2.v0 ORDER BY t0."A" LIMIT 2) AS p LIMIT 50001) AS page;

SELECT json_agg(page.n) AS n, json_agg(page.c0) AS c0, json_agg(page.c1) AS c1 FROM (SELECT t2.n::int4 AS n, p.c0, p.c1 FROM unnest((SELECT $1::int8[])) WITH ORDINALITY AS t2(v0, n) CROSS JOIN LATERAL (SELECT t0."rank" AS c0, t1."id" AS c1 FROM "Seat" AS t0 JOIN "Club" AS t1 ON t1."id" = t0."clubId" WHERE t0."personId" = t2.v0 ORDER BY t0."clubId" LIMIT 2) AS p LIMIT 50001) AS page;

SELECT t1.n::int4 AS n, p.* FROM unnest((SELECT $1::int8[])) WITH ORDINALITY AS t1(v0, n) CROSS JOIN LATERAL (SELECT COUNT(*) AS total FROM "Seat" AS t0 WHERE t0."personId" = t1.v0) AS p;

SELECT t2.n::int4 AS n, p.c0 FROM unnest((SELECT $1::int8[])) WITH ORDINALITY AS t2(v0, n) CROSS JOIN LATERAL (SELECT t1."id" AS c0 FROM "Seat" AS t0 JOIN "Person" AS t1 ON t1."id" = t0."personId" WHERE t0."clubId" = t2.v0 ORDER BY t0."rank" DESC NULLS FIRST, t1."name", t0."personId" LIMIT 1) AS p LIMIT 50001;
