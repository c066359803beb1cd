-- addPlayerToTeam(team: {id: 1}, player: {id: 1}, edge: {role: "x"}) { edge { role node { id name } } team { id players { totalCount } } }
BEGIN;
SELECT t0.`id` AS c0, 1 AS c1 FROM `Player` AS t0 WHERE (t0.`id` = CAST(? AS SIGNED) AND t0.`org` = CAST(? AS SIGNED)) ORDER BY t0.`id` FOR UPDATE;
SELECT t0.`id` AS c0, 1 AS c1 FROM `Team` AS t0 WHERE (t0.`id` = CAST(? AS SIGNED) AND t0.`org` = CAST(? AS SIGNED)) ORDER BY t0.`id` FOR UPDATE;
SELECT t0.`teamId` AS c0, t0.`playerId` AS c1, t0.`role` AS c2, CASE WHEN (EXISTS (SELECT 1 FROM `Team` AS t1 WHERE (t1.`id` = t0.`teamId` AND t1.`org` = CAST(? AS SIGNED))) AND EXISTS (SELECT 1 FROM `Player` AS t2 WHERE (t2.`id` = t0.`playerId` AND t2.`org` = CAST(? AS SIGNED)))) THEN 1 ELSE 0 END AS c3, 1 AS c4 FROM `Seat` AS t0 WHERE (t0.`playerId` = CAST(? AS SIGNED) AND t0.`teamId` = CAST(? AS SIGNED)) ORDER BY t0.`teamId`, t0.`playerId` FOR UPDATE;
SELECT (SELECT COUNT(*) FROM `Seat` AS t0 WHERE (t0.`teamId` = CAST(? AS SIGNED) AND t0.`playerId` = CAST(? AS SIGNED))) AS c0;
INSERT INTO `Seat` (`teamId`, `playerId`, `role`) VALUES (CAST(? AS SIGNED), CAST(? AS SIGNED), ?);
SELECT t0.`teamId` AS c0, t0.`playerId` AS c1, 1 AS c2 FROM `Seat` AS t0 WHERE (t0.`teamId` = CAST(? AS SIGNED) AND t0.`playerId` = CAST(? AS SIGNED));
SELECT (SELECT COUNT(*) FROM `Seat` AS t0 WHERE ((t0.`teamId` = CAST(? AS SIGNED) AND t0.`playerId` = CAST(? AS SIGNED)) AND EXISTS (SELECT 1 FROM `Team` AS t1 WHERE (t1.`id` = t0.`teamId` AND t1.`org` = CAST(? AS SIGNED))))) AS c0;
SELECT p.n, p.c0, p.c1, p.c2 FROM (SELECT 1 AS n, p.* FROM (SELECT LEFT(t0.`role`, ?) AS c0, t1.`id` AS c1, LEFT(t1.`name`, ?) AS c2, t0.`playerId` AS c3 FROM `Seat` AS t0 JOIN `Player` AS t1 ON t1.`id` = t0.`playerId` WHERE (t0.`teamId` = CAST(? AS SIGNED) AND (EXISTS (SELECT 1 FROM `Team` AS t2 WHERE (t2.`id` = t0.`teamId` AND t2.`org` = CAST(? AS SIGNED))) AND t1.`org` = CAST(? AS SIGNED) AND t0.`playerId` = CAST(? AS SIGNED))) ORDER BY t0.`playerId` LIMIT 1) AS p) AS p ORDER BY p.n, p.c3 LIMIT 50001;
SELECT t2.n AS n, COUNT(*) AS total FROM JSON_TABLE(?, '$[*]' COLUMNS (n FOR ORDINALITY, v0 LONGTEXT CHARACTER SET utf8mb4 PATH '$[0]')) AS t2 JOIN `Seat` AS t0 ON t0.`teamId` = CAST(t2.v0 AS SIGNED) JOIN `Player` AS t1 ON t1.`id` = t0.`playerId` WHERE t1.`org` = CAST(? AS SIGNED) GROUP BY t2.n;
COMMIT;

-- removePlayerFromTeam(team: {id: 1}, player: {id: 1}) { team { id name players { totalCount } } }
BEGIN;
SELECT t0.`id` AS c0, 1 AS c1 FROM `Player` AS t0 WHERE (t0.`id` = CAST(? AS SIGNED) AND t0.`org` = CAST(? AS SIGNED)) ORDER BY t0.`id` FOR UPDATE;
SELECT t0.`id` AS c0, 1 AS c1 FROM `Team` AS t0 WHERE (t0.`id` = CAST(? AS SIGNED) AND t0.`org` = CAST(? AS SIGNED)) ORDER BY t0.`id` FOR UPDATE;
DELETE t1 FROM (SELECT DISTINCT t0.`teamId` AS k0, t0.`playerId` AS k1 FROM `Seat` AS t0 WHERE (t0.`teamId` = CAST(? AS SIGNED) AND EXISTS (SELECT 1 FROM `Team` AS t2 WHERE (t2.`id` = t0.`teamId` AND t2.`org` = CAST(? AS SIGNED))) AND EXISTS (SELECT 1 FROM `Player` AS t3 WHERE (t3.`id` = t0.`playerId` AND t3.`org` = CAST(? AS SIGNED))) AND t0.`playerId` = CAST(? AS SIGNED))) AS chosen STRAIGHT_JOIN `Seat` AS t1 WHERE t1.`teamId` = chosen.k0 AND t1.`playerId` = chosen.k1;
SELECT t0.`id` AS c0, LEFT(t0.`name`, ?) AS c1 FROM `Team` AS t0 WHERE (t0.`id` = CAST(? AS SIGNED) AND t0.`org` = CAST(? AS SIGNED));
SELECT t2.n AS n, COUNT(*) AS total FROM JSON_TABLE(?, '$[*]' COLUMNS (n FOR ORDINALITY, v0 LONGTEXT CHARACTER SET utf8mb4 PATH '$[0]')) AS t2 JOIN `Seat` AS t0 ON t0.`teamId` = CAST(t2.v0 AS SIGNED) JOIN `Player` AS t1 ON t1.`id` = t0.`playerId` WHERE t1.`org` = CAST(? AS SIGNED) GROUP BY t2.n;
COMMIT;

-- updatePlayer(player: {id: 1}, data: {name: "y"}) { player { id name } }
BEGIN;
SELECT t0.`id` AS c0, 1 AS c1 FROM `Player` AS t0 WHERE (t0.`id` = CAST(? AS SIGNED) AND t0.`org` = CAST(? AS SIGNED)) ORDER BY t0.`id` FOR UPDATE;
UPDATE `Player` AS t0 SET t0.`name` = ? WHERE (t0.`id` = CAST(? AS SIGNED) AND t0.`org` = CAST(? AS SIGNED));
SELECT t0.`id` AS c0 FROM `Player` AS t0 WHERE t0.`id` = CAST(? AS SIGNED);
SELECT (SELECT COUNT(*) FROM `Player` AS t0 WHERE (t0.`id` = CAST(? AS SIGNED) AND t0.`org` = CAST(? AS SIGNED))) AS c0;
SELECT t0.`id` AS c0, LEFT(t0.`name`, ?) AS c1 FROM `Player` AS t0 WHERE (t0.`id` = CAST(? AS SIGNED) AND t0.`org` = CAST(? AS SIGNED));
COMMIT;

-- createPlayer(data: {id: 2, org: 1, name: "z"}) { player { id } }
BEGIN;
SELECT (SELECT COUNT(*) FROM `Player` AS t0 WHERE t0.`id` = CAST(? AS SIGNED)) AS c0;
INSERT INTO `Player` (`id`,`name`,`org`) VALUES (?,?,?);
SELECT `Player`.`id` FROM `Player` WHERE `Player`.`id` = ? LIMIT ? OFFSET ?;
SELECT (SELECT COUNT(*) FROM `Player` AS t0 WHERE (t0.`id` = CAST(? AS SIGNED) AND t0.`org` = CAST(? AS SIGNED))) AS c0;
SELECT t0.`id` AS c0 FROM `Player` AS t0 WHERE (t0.`id` = CAST(? AS SIGNED) AND t0.`org` = CAST(? AS SIGNED));
COMMIT;

-- deletePlayer(player: {id: 2}) { deleted }
BEGIN;
SELECT t0.`id` AS c0, 1 AS c1 FROM `Player` AS t0 WHERE (t0.`id` = CAST(? AS SIGNED) AND t0.`org` = CAST(? AS SIGNED)) ORDER BY t0.`id` FOR UPDATE;
SELECT (SELECT COUNT(*) FROM `Seat` AS t0 WHERE t0.`playerId` IN (SELECT t1.`id` FROM `Player` AS t1 WHERE t1.`id` = CAST(? AS SIGNED))) AS c0;
DELETE t0 FROM `Player` AS t0 WHERE t0.`id` = CAST(? AS SIGNED);
COMMIT;
