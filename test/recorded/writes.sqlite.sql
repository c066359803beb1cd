-- addPlayerToTeam(team: {id: 1}, player: {id: 1}, edge: {role: "x"}) { edge { role node { id name } } team { id players { totalCount } } }
BEGIN;
SELECT CAST(t0."id" AS TEXT) AS c0, 1 AS c1 FROM "Player" AS t0 WHERE (t0."id" = CAST(? AS INTEGER) AND t0."org" = CAST(? AS INTEGER)) ORDER BY +t0."id";
SELECT CAST(t0."id" AS TEXT) AS c0, 1 AS c1 FROM "Team" AS t0 WHERE (t0."id" = CAST(? AS INTEGER) AND t0."org" = CAST(? AS INTEGER)) ORDER BY +t0."id";
SELECT CAST(t0."teamId" AS TEXT) AS c0, CAST(t0."playerId" AS TEXT) AS c1, CAST(t0."role" AS TEXT) AS c2, CASE WHEN (EXISTS (SELECT 1 FROM "Team" AS t1 WHERE (t1."id" = t0."teamId" AND t1."org" = CAST(? AS INTEGER))) AND EXISTS (SELECT 1 FROM "Player" AS t2 WHERE (t2."id" = t0."playerId" AND t2."org" = CAST(? AS INTEGER)))) THEN 1 ELSE 0 END AS c3, 1 AS c4 FROM "Seat" AS t0 WHERE (t0."playerId" = CAST(? AS INTEGER) AND t0."teamId" = CAST(? AS INTEGER)) ORDER BY +t0."teamId", +t0."playerId";
INSERT INTO "Seat" ("teamId", "playerId", "role") VALUES (CAST(? AS INTEGER), CAST(? AS INTEGER), ?) RETURNING CAST("teamId" AS TEXT) AS c0, CAST("playerId" AS TEXT) AS c1;
SELECT (SELECT COUNT(*) FROM "Seat" AS t0 WHERE ((t0."teamId" = CAST(? AS INTEGER) AND t0."playerId" = CAST(? AS INTEGER)) AND EXISTS (SELECT 1 FROM "Team" AS t1 WHERE (t1."id" = t0."teamId" AND t1."org" = CAST(? AS INTEGER))))) AS c0;
SELECT p.n, p.c0, p.c1, p.c2 FROM (SELECT 1 AS n, p.* FROM (SELECT substr(CAST(t0."role" AS TEXT), 1, ?) AS c0, CAST(t1."id" AS TEXT) AS c1, substr(CAST(t1."name" AS TEXT), 1, ?) AS c2, t0."playerId" AS c3 FROM "Seat" AS t0 JOIN "Player" AS t1 ON t1."id" = t0."playerId" WHERE (t0."teamId" = CAST(? AS INTEGER) AND (EXISTS (SELECT 1 FROM "Team" AS t2 WHERE (t2."id" = t0."teamId" AND t2."org" = CAST(? AS INTEGER))) AND t1."org" = CAST(? AS INTEGER) AND t0."playerId" = CAST(? AS INTEGER))) ORDER BY t0."playerId" LIMIT 1) AS p) AS p ORDER BY p.n, p.c3 LIMIT 50001;
SELECT t2.key + 1 AS n, COUNT(*) AS total FROM json_each(?) AS t2 CROSS JOIN "Seat" AS t0 ON t0."teamId" = CAST((t2.value ->> 0) AS INTEGER) JOIN "Player" AS t1 ON t1."id" = t0."playerId" WHERE t1."org" = CAST(? AS INTEGER) GROUP BY t2.key + 1;
COMMIT;

-- removePlayerFromTeam(team: {id: 1}, player: {id: 1}) { team { id name players { totalCount } } }
BEGIN;
SELECT CAST(t0."id" AS TEXT) AS c0, 1 AS c1 FROM "Player" AS t0 WHERE (t0."id" = CAST(? AS INTEGER) AND t0."org" = CAST(? AS INTEGER)) ORDER BY +t0."id";
SELECT CAST(t0."id" AS TEXT) AS c0, 1 AS c1 FROM "Team" AS t0 WHERE (t0."id" = CAST(? AS INTEGER) AND t0."org" = CAST(? AS INTEGER)) ORDER BY +t0."id";
DELETE FROM "Seat" AS t0 WHERE (t0."teamId" = CAST(? AS INTEGER) AND EXISTS (SELECT 1 FROM "Team" AS t1 WHERE (t1."id" = t0."teamId" AND t1."org" = CAST(? AS INTEGER))) AND EXISTS (SELECT 1 FROM "Player" AS t2 WHERE (t2."id" = t0."playerId" AND t2."org" = CAST(? AS INTEGER))) AND t0."playerId" = CAST(? AS INTEGER));
SELECT CAST(t0."id" AS TEXT) AS c0, substr(CAST(t0."name" AS TEXT), 1, ?) AS c1 FROM "Team" AS t0 WHERE (t0."id" = CAST(? AS INTEGER) AND t0."org" = CAST(? AS INTEGER));
SELECT t2.key + 1 AS n, COUNT(*) AS total FROM json_each(?) AS t2 CROSS JOIN "Seat" AS t0 ON t0."teamId" = CAST((t2.value ->> 0) AS INTEGER) JOIN "Player" AS t1 ON t1."id" = t0."playerId" WHERE t1."org" = CAST(? AS INTEGER) GROUP BY t2.key + 1;
COMMIT;

-- updatePlayer(player: {id: 1}, data: {name: "y"}) { player { id name } }
BEGIN;
SELECT CAST(t0."id" AS TEXT) AS c0, 1 AS c1 FROM "Player" AS t0 WHERE (t0."id" = CAST(? AS INTEGER) AND t0."org" = CAST(? AS INTEGER)) ORDER BY +t0."id";
UPDATE "Player" AS t0 SET "name" = ? WHERE (t0."id" = CAST(? AS INTEGER) AND t0."org" = CAST(? AS INTEGER)) RETURNING CAST("id" AS TEXT) AS c0;
SELECT (SELECT COUNT(*) FROM "Player" AS t0 WHERE (t0."id" = CAST(? AS INTEGER) AND t0."org" = CAST(? AS INTEGER))) AS c0;
SELECT CAST(t0."id" AS TEXT) AS c0, substr(CAST(t0."name" AS TEXT), 1, ?) AS c1 FROM "Player" AS t0 WHERE (t0."id" = CAST(? AS INTEGER) AND t0."org" = CAST(? AS INTEGER));
COMMIT;

-- createPlayer(data: {id: 2, org: 1, name: "z"}) { player { id } }
BEGIN;
INSERT INTO `main`.`Player` (`id`, `name`, `org`) VALUES (?,?,?) RETURNING `id` AS `id`;
SELECT (SELECT COUNT(*) FROM "Player" AS t0 WHERE (t0."id" = CAST(? AS INTEGER) AND t0."org" = CAST(? AS INTEGER))) AS c0;
SELECT CAST(t0."id" AS TEXT) AS c0 FROM "Player" AS t0 WHERE (t0."id" = CAST(? AS INTEGER) AND t0."org" = CAST(? AS INTEGER));
COMMIT;

-- deletePlayer(player: {id: 2}) { deleted }
BEGIN;
SELECT CAST(t0."id" AS TEXT) AS c0, 1 AS c1 FROM "Player" AS t0 WHERE (t0."id" = CAST(? AS INTEGER) AND t0."org" = CAST(? AS INTEGER)) ORDER BY +t0."id";
SELECT (SELECT COUNT(*) FROM "Seat" AS t0 WHERE t0."playerId" IN (SELECT t1."id" FROM "Player" AS t1 WHERE t1."id" = CAST(? AS INTEGER))) AS c0;
DELETE FROM "Player" AS t0 WHERE t0."id" = CAST(? AS INTEGER);
COMMIT;
