-- A store as format version 1 wrote it. Never change this file: every release must open it.
PRAGMA application_id = 1668641904;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE counters (
    lifetimeParts INTEGER NOT NULL, lifetimeRunMs INTEGER NOT NULL,
    toolParts INTEGER NOT NULL, toolResetTime INTEGER
  ) STRICT;
INSERT INTO "counters" VALUES(1,18000,1,NULL);
CREATE TABLE cycles (
    id INTEGER PRIMARY KEY AUTOINCREMENT, time INTEGER NOT NULL, outcome TEXT NOT NULL,
    durationMs INTEGER NOT NULL, mode TEXT NOT NULL, jobId INTEGER,
    stepsMs TEXT NOT NULL, scrapKg REAL
  ) STRICT;
INSERT INTO "cycles" VALUES(1,1772438400000,'done',9000,'auto',1,'{"cut":9000}',1.231);
INSERT INTO "cycles" VALUES(2,1772438409000,'fault',9000,'auto',1,'{"cut":9000}',NULL);
CREATE TABLE faults (
    id INTEGER PRIMARY KEY AUTOINCREMENT, eventId TEXT NOT NULL UNIQUE, time INTEGER NOT NULL,
    code TEXT NOT NULL, causeEn TEXT NOT NULL, causeEs TEXT NOT NULL,
    remedyEn TEXT NOT NULL, remedyEs TEXT NOT NULL, step TEXT NOT NULL, clearedTime INTEGER
  ) STRICT;
INSERT INTO "faults" VALUES(1,'e1',1772438409000,'s3-lost','The head dropped.','El cabezal cayó.','Check the air.','Revise el aire.','cut',1772438460000);
CREATE TABLE jobs (id INTEGER PRIMARY KEY, json TEXT NOT NULL UNIQUE) STRICT;
INSERT INTO "jobs" VALUES(1,'{"sheetMm":840}');
CREATE TABLE keyValues (key TEXT PRIMARY KEY, json TEXT NOT NULL) STRICT;
INSERT INTO "keyValues" VALUES('storeId','"a0fe52042bae2006"');
INSERT INTO "keyValues" VALUES('createdTime','1797834284000');
INSERT INTO "keyValues" VALUES('lastJob','{"job":{"sheetMm":840},"configured":null}');
CREATE TABLE logbook (
    id INTEGER PRIMARY KEY AUTOINCREMENT, time INTEGER NOT NULL, date TEXT NOT NULL,
    part TEXT NOT NULL, action TEXT NOT NULL, task TEXT, remark TEXT NOT NULL DEFAULT ''
  ) STRICT;
INSERT INTO "logbook" VALUES(1,1772438400000,'2026-03-02','motor','cleaned',NULL,'=1+1');
CREATE TABLE quarterStops (
    quarter INTEGER, reason TEXT, count INTEGER NOT NULL, PRIMARY KEY (quarter, reason)
  ) STRICT, WITHOUT ROWID;
INSERT INTO "quarterStops" VALUES(1969376,'fault',1);
CREATE TABLE quarters (
    quarter INTEGER PRIMARY KEY, parts INTEGER NOT NULL, spoiled INTEGER NOT NULL,
    scrapKg REAL NOT NULL, runMs INTEGER NOT NULL, idleMs INTEGER NOT NULL, faultMs INTEGER NOT NULL,
    cycleMs INTEGER NOT NULL -- of the parts, without the spoiled
  ) STRICT;
INSERT INTO "quarters" VALUES(1969376,1,1,1.231,18000,0,51000,9000);
CREATE TABLE spans (
    list TEXT, quarter INTEGER, firstId INTEGER NOT NULL, lastId INTEGER NOT NULL,
    PRIMARY KEY (list, quarter)
  ) STRICT, WITHOUT ROWID;
INSERT INTO "spans" VALUES('cycles',1969376,1,2);
INSERT INTO "spans" VALUES('faults',1969376,1,1);
INSERT INTO "spans" VALUES('stops',1969376,1,1);
CREATE TABLE stops (
    id INTEGER PRIMARY KEY AUTOINCREMENT, time INTEGER NOT NULL, reason TEXT NOT NULL
  ) STRICT;
INSERT INTO "stops" VALUES(1,1772438409000,'fault');
CREATE TABLE writers (id TEXT PRIMARY KEY, written INTEGER NOT NULL, time INTEGER NOT NULL) STRICT;
INSERT INTO "writers" VALUES('w',7,1797834284512);
CREATE INDEX faultsByTime ON faults (time);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('cycles',2);
INSERT INTO "sqlite_sequence" VALUES('faults',1);
INSERT INTO "sqlite_sequence" VALUES('stops',1);
INSERT INTO "sqlite_sequence" VALUES('logbook',1);
COMMIT;
