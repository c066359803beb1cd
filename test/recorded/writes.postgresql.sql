-- addPlayerToTeam(team: {id: 1}, player: {id: 1}, edge: {role: "x"}) { edge { role node { id name } } team { id players { totalCount } } }
BEGIN;
SELECT t0."id" AS c0, 1 AS c1 FROM "Player" AS t0 WHERE (t0."id" = $1::int8 AND t0."org" = $2::int8) ORDER BY t0."id" FOR NO KEY UPDATE OF t0;
SELECT t0."id" AS c0, 1 AS c1 FROM "Team" AS t0 WHERE (t0."id" = $1::int8 AND t0."org" = $2::int8) ORDER BY t0."id" FOR NO KEY UPDATE OF t0;
SELECT t0."teamId" AS c0, t0."playerId" AS c1, t0."role" AS c2, CASE WHEN (EXISTS (SELECT 1 FROM "Team" AS t1 WHERE (t1."id" = t0."teamId" AND t1."org" = $1::int8)) AND EXISTS (SELECT 1 FROM "Player" AS t2 WHERE (t2."id" = t0."playerId" AND t2."org" = $2::int8))) THEN 1 ELSE 0 END AS c3, 1 AS c4 FROM "Seat" AS t0 WHERE (t0."playerId" = $3::int8 AND t0."teamId" = $4::int8) ORDER BY t0."teamId", t0."playerId" FOR NO KEY UPDATE OF t0;
INSERT INTO "Seat" ("teamId", "playerId", "role") SELECT $1::int8, $2::int8, $3 WHERE (EXISTS (SELECT 1 FROM "Team" AS t1 WHERE (t1."id" = $4::int8 AND t1."org" = $5::int8)) AND EXISTS (SELECT 1 FROM "Player" AS t2 WHERE (t2."id" = $6::int8 AND t2."org" = $7::int8)) AND NOT EXISTS (SELECT 1 FROM "Seat" AS t3 WHERE (t3."teamId" = $8::int8 AND t3."playerId" = $9::int8))) RETURNING "Seat"."teamId" AS c0, "Seat"."playerId" AS c1, CASE WHEN EXISTS (SELECT 1 FROM "Team" AS t0 WHERE (t0."id" = "Seat"."teamId" AND t0."org" = $10::int8) OFFSET 0) THEN 1 ELSE 0 END AS c2;
SELECT t2.n::int4 AS n, p.c0, p.c1, p.c2 FROM unnest((SELECT $1::int8[])) WITH ORDINALITY AS t2(v0, n) CROSS JOIN LATERAL (SELECT CASE WHEN octet_length(t0."role"::text) < $2::int4 THEN t0."role"::text ELSE substr(t0."role"::text, 1, $2::int4) END AS c0, t1."id" AS c1, CASE WHEN octet_length(t1."name"::text) < $2::int4 THEN t1."name"::text ELSE substr(t1."name"::text, 1, $2::int4) END AS c2 FROM "Seat" AS t0 JOIN "Player" AS t1 ON t1."id" = t0."playerId" WHERE (t0."teamId" = t2.v0 AND (EXISTS (SELECT 1 FROM "Team" AS t3 WHERE (t3."id" = t0."teamId" AND t3."org" = $3::int8)) AND t1."org" = $4::int8 AND t0."playerId" = $5::int8)) ORDER BY t0."playerId" LIMIT 1) AS p LIMIT 50001;
SELECT t2.n::int4 AS n, p.* FROM unnest((SELECT $1::int8[])) WITH ORDINALITY AS t2(v0, n) CROSS JOIN LATERAL (SELECT COUNT(*) AS total FROM "Seat" AS t0 JOIN "Player" AS t1 ON t1."id" = t0."playerId" WHERE (t0."teamId" = t2.v0 AND t1."org" = $2::int8)) AS p;
COMMIT;

-- removePlayerFromTeam(team: {id: 1}, player: {id: 1}) { team { id name players { totalCount } } }
BEGIN;
SELECT t0."id" AS c0, 1 AS c1 FROM "Player" AS t0 WHERE (t0."id" = $1::int8 AND t0."org" = $2::int8) ORDER BY t0."id" FOR NO KEY UPDATE OF t0;
SELECT t0."id" AS c0, 1 AS c1 FROM "Team" AS t0 WHERE (t0."id" = $1::int8 AND t0."org" = $2::int8) ORDER BY t0."id" FOR NO KEY UPDATE OF t0;
DELETE FROM "Seat" AS t0 WHERE (t0."teamId" = $1::int8 AND EXISTS (SELECT 1 FROM "Team" AS t1 WHERE (t1."id" = t0."teamId" AND t1."org" = $2::int8)) AND EXISTS (SELECT 1 FROM "Player" AS t2 WHERE (t2."id" = t0."playerId" AND t2."org" = $3::int8)) AND t0."playerId" = $4::int8);
SELECT t0."id" AS c0, CASE WHEN octet_length(t0."name"::text) < $1::int4 THEN t0."name"::text ELSE substr(t0."name"::text, 1, $1::int4) END AS c1 FROM "Team" AS t0 WHERE (t0."id" = $2::int8 AND t0."org" = $3::int8);
SELECT t2.n::int4 AS n, p.* FROM unnest((SELECT $1::int8[])) WITH ORDINALITY AS t2(v0, n) CROSS JOIN LATERAL (SELECT COUNT(*) AS total FROM "Seat" AS t0 JOIN "Player" AS t1 ON t1."id" = t0."playerId" WHERE (t0."teamId" = t2.v0 AND t1."org" = $2::int8)) AS p;
COMMIT;

-- updatePlayer(player: {id: 1}, data: {name: "y"}) { player { id name } }
BEGIN;
SELECT t0."id" AS c0, 1 AS c1 FROM "Player" AS t0 WHERE (t0."id" = $1::int8 AND t0."org" = $2::int8) ORDER BY t0."id" FOR NO KEY UPDATE OF t0;
UPDATE "Player" AS t0 SET "name" = $1 WHERE (t0."id" = $2::int8 AND t0."org" = $3::int8) RETURNING t0."id" AS c0, CASE WHEN t0."org" = $4::int8 THEN 1 ELSE 0 END AS c1;
SELECT t0."id" AS c0, CASE WHEN octet_length(t0."name"::text) < $1::int4 THEN t0."name"::text ELSE substr(t0."name"::text, 1, $1::int4) END AS c1 FROM "Player" AS t0 WHERE (t0."id" = $2::int8 AND t0."org" = $3::int8);
COMMIT;

-- createPlayer(data: {id: 2, org: 1, name: "z"}) { player { id } }
BEGIN;
INSERT INTO "public"."Player" ("id","name","org") VALUES ($1,$2,$3) RETURNING "public"."Player"."id";
SELECT (SELECT COUNT(*) FROM "Player" AS t0 WHERE (t0."id" = $1::int8 AND t0."org" = $2::int8)) AS c0;
SELECT t0."id" AS c0 FROM "Player" AS t0 WHERE (t0."id" = $1::int8 AND t0."org" = $2::int8);
COMMIT;

-- deletePlayer(player: {id: 2}) { deleted }
BEGIN;
SELECT t0."id" AS c0, 1 AS c1 FROM "Player" AS t0 WHERE (t0."id" = $1::int8 AND t0."org" = $2::int8) ORDER BY t0."id" FOR UPDATE OF t0;
SELECT (SELECT COUNT(*) FROM "Seat" AS t0 WHERE t0."playerId" IN (SELECT t1."id" FROM "Player" AS t1 WHERE t1."id" = $1::int8)) AS c0;
DELETE FROM "Player" AS t0 WHERE t0."id" = $1::int8;
COMMIT;
