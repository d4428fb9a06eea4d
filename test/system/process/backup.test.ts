import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chownSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
} from 'node:fs';
import { rmSync, statSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  CLI,
  daysAhead,
  eventually,
  mountDisk,
  ROOT,
  runCutpress,
} from '../../support/cutpress.js';
import { scratch, startCutpress, talkTo, warningsOf } from '../../support/cutpress.js';
import { countOf, leavesOf, usedStore, zeroPage } from '../../support/stores.js';
import { storeIdOf, succeeds, workshop } from './backup.js';

const TOKEN = 'correct-horse-battery';

function backupOf(config, ...flags) {
  const file = join(scratch(), 'backup.tar.gz');
  succeeds('backup', config, file, ...flags);
  return file;
}

/** Every name under a folder, with a hash of each file. */
const contentsOf = (folder) =>
  readdirSync(folder, { recursive: true })
    .sort()
    .map((name) => {
      const path = join(folder, name);
      return statSync(path).isFile()
        ? `${name} ${createHash('sha1').update(readFileSync(path)).digest('hex')}`
        : name;
    });

test('the files that a configuration names come back beside it, wherever they were', async () => {
  const [folder, elsewhere, target] = [scratch(), scratch(), scratch()];
  cpSync(join(ROOT, 'config/machines'), join(folder, 'machines'), { recursive: true });
  mkdirSync(join(folder, 'shop/old'), { recursive: true });
  cpSync(join(folder, 'machines/riveter-data.awl'), join(folder, 'shop/old/riveter.awl'));
  writeFileSync(join(elsewhere, 'token'), TOKEN, { mode: 0o600 });
  const config = join(folder, 'shop/mine.yaml');
  const ladder =
    'ladder: [../machines/riveter.awl, old\\riveter.awl, ../machines/riveter-symbols.csv] # mine';
  const written = readFileSync(join(folder, 'machines/riveter.yaml'), 'utf8').replace(
    /^ladder:.*/m,
    ladder,
  );
  writeFileSync(config, `${written}HTTP: { tokenfile: ${join(elsewhere, 'token')} }\n`);
  const file = backupOf(config);
  const before = [contentsOf(folder), contentsOf(elsewhere)];

  const data = join(target, 'var');
  mkdirSync(data);
  chownSync(data, 1234, 1234);
  succeeds('restore', file, join(target, 'etc/config.yaml'), '--data', data);
  expect([contentsOf(folder), contentsOf(elsewhere)]).toEqual(before);
  expect(readdirSync(join(target, 'etc'), { recursive: true }).sort()).toEqual([
    'config.yaml',
    'old',
    'old/riveter.awl',
    'riveter-symbols.csv',
    'riveter.awl',
    'token',
  ]);
  expect(readFileSync(join(target, 'etc/config.yaml'), 'utf8')).toContain(
    'ladder: ["riveter.awl", old\\riveter.awl, "riveter-symbols.csv"] # mine',
  );
  expect(statSync(join(target, 'etc/token'))).toMatchObject({ uid: 1234, mode: 0o100600 });
  expect(statSync(join(data, 'riveter-simulated-state.json')).uid).toBe(1234);

  const { url } = await startCutpress([
    'run',
    join(target, 'etc/config.yaml'),
    '--port',
    '0',
    '--data',
    data,
  ]);
  const headers = { authorization: `Bearer ${TOKEN}` };
  expect((await fetch(`${url}/backup`)).status).toBe(401);
  expect((await fetch(`${url}/backup`, { headers })).status).toBe(200);
});

/** A workshop that was backed up, and then latched a fault and was shut down. */
async function faultedSinceBackup() {
  const shop = workshop({ fitted: ['TopCam'] });
  const cutpress = await shop.start();
  const file = backupOf(shop.config);
  await cutpress.call('POST', '/sim/stick', { TopCam: true });
  await cutpress.call('POST', '/sim/operator/on');
  await eventually(async () => expect((await cutpress.status()).fault).not.toBeNull());
  const { fault } = await cutpress.status();
  await cutpress.stop();
  return { shop, file, fault };
}

test('a fault that was latched after the backup is still latched after the restore', async () => {
  const { shop, file, fault } = await faultedSinceBackup();
  succeeds('restore', file, shop.config);
  expect((await (await shop.start()).status()).fault).toEqual(fault);
});

test('a restore that is cut off at any rename, and run again, keeps that fault too', async () => {
  const { shop, file, fault } = await faultedSinceBackup();
  const preload = ['--require', join(ROOT, 'test/support/cut-off.cjs')];
  let cutAt = 1;
  for (; ; cutAt++) {
    const folder = scratch();
    cpSync(shop.folder, folder, { recursive: true });
    const args = ['restore', file, join(folder, 'press.yaml')];
    const env = { ...process.env, CUT_AT_RENAME: String(cutAt) };
    if (!spawnSync(process.execPath, [...preload, CLI, ...args], { env }).signal) break;
    succeeds(...args);
    const state = JSON.parse(readFileSync(join(folder, 'data/press-simulated-state.json'), 'utf8'));
    expect(state, `cut at rename ${cutAt}`).toMatchObject({
      fault: { code: fault.code },
      storeId: JSON.parse(storeIdOf(join(folder, 'data/press-simulated.db'))),
      isFromBackup: true,
    });
  }
  expect(cutAt).toBeGreaterThan(4);
});

test('a damaged store on a card that has turned read-only gives up what can be read', () => {
  const shop = workshop();
  mkdirSync(shop.data);
  mountDisk(shop.data, 'size=5m');
  usedStore(shop.store, { days: 10, cyclesADay: 100 });
  const { pageno, ncell } = leavesOf(shop.store, 'cycles')[2];
  zeroPage(shop.store, pageno);
  for (const ending of ['-wal', '-shm']) rmSync(shop.store + ending, { force: true });
  execFileSync('mount', ['-o', 'remount,ro', shop.data]);
  const file = join(scratch(), 'backup.tar.gz');
  expect(succeeds('backup', shop.config, file)).toMatch(`Lost: ${ncell} cycles`);
  const target = workshop();
  succeeds('restore', file, target.config);
  expect(countOf(target.store, 'cycles')).toBe(1000 - ncell);
});

test('backup writes over nothing but a backup, and warns of a folder with no records', () => {
  const { config } = workshop();
  const before = readFileSync(config, 'utf8');
  expect(runCutpress(['backup', config, config])).toMatchObject({ status: 2 });
  expect(readFileSync(config, 'utf8')).toBe(before);
  expect(succeeds('backup', config, backupOf(config))).toMatch(/^Warning: There are no records in/);
});

describe('restore refuses, and touches nothing,', () => {
  /** Unpacks a backup with the system's tar, changes it, and packs it again with a true manifest. */
  const repacked = (change) => (file) => {
    const folder = scratch();
    execFileSync('tar', ['-xzf', file, '-C', folder]);
    const manifest = JSON.parse(readFileSync(join(folder, 'cutpress-backup.json'), 'utf8'));
    const names = manifest.files.map(({ name }) => name);
    change({ folder, manifest, names });
    writeFileSync(join(folder, 'cutpress-backup.json'), JSON.stringify(manifest));
    execFileSync('tar', ['-czf', file, '-C', folder, 'cutpress-backup.json', ...names]);
  };
  const listing = (name, bytes = 1) =>
    repacked(({ manifest }) => manifest.files.push({ name, bytes, isPrivate: false }));
  const holding = (name, contents) =>
    repacked(({ folder, manifest, names }) => {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), contents);
      manifest.files = manifest.files.filter((one) => one.name !== name);
      manifest.files.push({ name, bytes: contents.length, isPrivate: false });
      names.splice(0, Infinity, ...manifest.files.map((one) => one.name));
    });
  const rewritten = (change) => (file) => writeFileSync(file, change(readFileSync(file)));
  const STORE = 'data/press-simulated.db';

  test.each([
    ['a text file', (file) => writeFileSync(file, 'machine: press'), /not a cutpress backup/],
    ['an empty file', (file) => writeFileSync(file, ''), /not a cutpress backup/],
    [
      'another archive',
      (file) => execFileSync('tar', ['-czf', file, '-C', ROOT, 'LICENSE']),
      /not a cutpress backup/,
    ],
    ['one that was unpacked', rewritten(gunzipSync), /unpacked.*use the \.tar\.gz/],
    ['one cut short', rewritten((bytes) => bytes.subarray(0, -4)), /damaged/],
    ['a changed bit', rewritten((bytes) => ((bytes[bytes.length >> 1] ^= 1), bytes)), /damaged/],
    ['one with zeros after it', (file) => truncateSync(file, 3 * 2 ** 30), /damaged/],
    ['a file of 5 GB', (file) => truncateSync(file, 5 * 2 ** 30), /limit is 4096 MB/],
    [
      'hidden padding',
      rewritten((bytes) => gzipSync(Buffer.concat([gunzipSync(bytes), Buffer.alloc(5e7)]))),
      /more than it lists/,
    ],
    ['a newer one', repacked(({ manifest }) => (manifest.version = 2)), /version 2.*Update/],
    ['a missing entry', repacked(({ names }) => names.pop()), /files are missing/],
    ['a path upwards', listing('files/../../outside'), /no backup holds a file called/],
    ['an absolute path', listing('/tmp/outside'), /no backup holds a file called/],
    ["another machine's store", listing('data/cutter.db'), /no backup holds a file called/],
    ['an oversized entry', listing('data/press.db', 2 ** 40), /limit is 32768 MB/],
    ['a file that nothing names', holding('files/.profile', 'x'), /does not name ".profile"/],
    ['a broken configuration', holding('config.yaml', 'machine: press\nscan: x'), /cannot be used/],
    [
      'a data folder elsewhere',
      holding('config.yaml', 'machine: press\ndata: ../outside'),
      /--data/,
    ],
    ['a broken state', holding('data/press-simulated-state.json', '{'), /damaged/],
    ['a damaged store', repacked(({ folder }) => zeroPage(join(folder, STORE), 4)), /damaged/],
    [
      'a link',
      repacked(
        ({ folder }) => (rmSync(join(folder, STORE)), symlinkSync('/tmp', join(folder, STORE))),
      ),
      /not as it lists it/,
    ],
  ])('%s', (_, spoil, words) => {
    const shop = workshop();
    usedStore(shop.store, { days: 5, cyclesADay: 100 });
    const file = backupOf(shop.config);
    spoil(file);
    const before = contentsOf(shop.folder);
    const { status, stderr } = runCutpress(['restore', file, shop.config]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(words)]);
    expect(contentsOf(shop.folder)).toEqual(before);
  });

  test("another machine's configuration", () => {
    const file = backupOf(workshop().config);
    const { folder, config } = workshop({ machine: 'cutter' });
    const before = contentsOf(folder);
    expect(runCutpress(['restore', file, config]).stderr).toMatch(
      /machine "cutter".*is of "press"/,
    );
    expect(contentsOf(folder)).toEqual(before);
  });

  test('a disk with no room for it', () => {
    const shop = workshop();
    usedStore(shop.store, { days: 5, cyclesADay: 100 });
    const disk = scratch();
    mountDisk(disk, 'size=64k');
    const { stderr } = runCutpress(['restore', backupOf(shop.config), join(disk, 'press.yaml')]);
    expect([stderr, readdirSync(disk)]).toEqual([expect.stringContaining('needs 1 MB free'), []]);
  });

  test('while cutpress runs on that data', async () => {
    const shop = workshop();
    await shop.start();
    const file = backupOf(shop.config);
    const names = () => readdirSync(shop.folder, { recursive: true }).sort();
    const before = names();
    const restore = talkTo(['restore', file, shop.config]);
    expect([await restore.exited, names()]).toEqual([1, before]);
    expect(restore.output).toMatch(/^Another cutpress is using/);
  });
});

describe('the daily backup', () => {
  const lastBackup = async (cutpress) =>
    (await cutpress.call('GET', '/maintenance')).body.lastBackup;
  const made = (cutpress) =>
    eventually(() =>
      expect(cutpress.log.map(({ msg }) => msg).join()).toContain('A backup was made'),
    );

  test('is made once a day, and only the newest are kept, whatever their dates', async () => {
    const stick = scratch();
    writeFileSync(join(stick, 'press-2020-01-01.tar.gz'), 'made by hand');
    const shop = workshop({ backup: { folder: stick, keep: 2 } });
    const names = [];
    for (const days of [3650, 1, 2]) {
      const cutpress = await shop.start(daysAhead(days));
      await made(cutpress);
      await eventually(async () => expect(await lastBackup(cutpress)).not.toBeNull());
      names.push(/press-[\d-]+\.tar\.gz/.exec(JSON.stringify(cutpress.log))[0]);
      await eventually(() =>
        expect(readdirSync(stick).sort()).toEqual([
          'press-2020-01-01.tar.gz',
          ...names.slice(-2).sort(),
        ]),
      );
      await sleep(200);
      await cutpress.stop();
    }
    const before = contentsOf(stick);
    await shop.start(daysAhead(2));
    await sleep(2000);
    expect(contentsOf(stick)).toEqual(before);
    succeeds('restore', join(stick, names[2]), workshop().config);
  });

  test('waits for a folder that is missing, and does not make it', async () => {
    const stick = join(scratch(), 'usb');
    const cutpress = await workshop({ backup: { folder: stick } }).start();
    await eventually(async () =>
      expect(await warningsOf(cutpress)).toHaveProperty('backup-failed'),
    );
    expect([existsSync(stick), await lastBackup(cutpress)]).toEqual([false, null]);
    mkdirSync(stick);
    await made(cutpress);
    expect(await warningsOf(cutpress)).toEqual({});
  });

  test('writes nothing into the empty folder that a stick leaves on the card', async () => {
    const stick = scratch();
    const pullOut = mountDisk(stick, 'size=5m');
    const shop = workshop({ backup: { folder: stick } });
    const first = await shop.start();
    await eventually(async () => expect(await lastBackup(first)).not.toBeNull());
    await first.stop();
    pullOut();
    const next = await shop.start(daysAhead(1));
    await eventually(async () =>
      expect((await warningsOf(next))['backup-failed']).toContain('no disk is mounted'),
    );
    expect(readdirSync(stick)).toEqual([]);
  });

  test('writes nothing under /mnt where no stick has ever been mounted', async () => {
    const folder = mkdtempSync('/mnt/cutpress-');
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const cutpress = await workshop({ backup: { folder } }).start();
    await eventually(async () =>
      expect((await warningsOf(cutpress))['backup-failed']).toContain('no disk is mounted'),
    );
    expect(readdirSync(folder)).toEqual([]);
  });

  test('says that a stick is full, and leaves no part of a backup on it', async () => {
    const stick = scratch();
    mountDisk(stick, 'size=64k');
    const cutpress = await workshop({ backup: { folder: stick } }).start();
    await eventually(async () =>
      expect((await warningsOf(cutpress))['backup-failed']).toContain('full'),
    );
    expect(readdirSync(stick)).toEqual([]);
  });
});
