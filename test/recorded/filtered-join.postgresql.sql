SELECT t0."code" AS c0, t1.n::int4 AS c1 FROM unnest((SELECT $1::int8[])) WITH ORDINALITY AS t1(v0, n) JOIN "Passport" AS t0 ON t0."personId" = t1.v0;

SELECT t0."id" AS c0 FROM "Club" AS t0 ORDER BY t0."id" LIMIT 50;

SELECT t4.n::int4 AS n, p.* FROM unnest((SELECT $1::int8[])) WITH ORDINALITY AS t4(v0, n) CROSS JOIN LATERAL (SELECT COUNT(*) AS total, SUM(t0."rank") AS c0, MAX(t1."age") AS c1 FROM "Seat" AS t0 JOIN "Person" AS t1 ON t1."id" = t0."personId" WHERE (t0."clubId" = t4.v0 AND (t0."rank" >= $2::int8 AND EXISTS (SELECT 1 FROM "_HobbyToPerson" AS t2 WHERE (t2."B" = t1."id" AND EXISTS (SELECT 1 FROM "Hobby" AS t3 WHERE (t3."id" = t2."A" AND t3."id" = $3::int8))))))) AS p;

SELECT t4.n::int4 AS n, p.c0, p.c1, p.c2, p.c3 FROM unnest((SELECT $1::int8[])) WITH ORDINALITY AS t4(v0, n) CROSS JOIN LATERAL (SELECT t0."rank" AS c0, t1."id" AS c1, t1."age" AS c2, t0."personId" AS c3 FROM "Seat" AS t0 JOIN "Person" AS t1 ON t1."id" = t0."personId" WHERE (t0."clubId" = t4.v0 AND (t0."rank" >= $2::int8 AND EXISTS (SELECT 1 FROM "_HobbyToPerson" AS t2 WHERE (t2."B" = t1."id" AND EXISTS (SELECT 1 FROM "Hobby" AS t3 WHERE (t3."id" = t2."A" AND t3."id" = $3::int8)))))) ORDER BY t0."rank" NULLS LAST, t1."age" DESC NULLS FIRST, t0."personId" LIMIT 3) AS p LIMIT 100001;
