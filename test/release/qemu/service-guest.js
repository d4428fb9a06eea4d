// Runs in the guest of guest/debian.sh, whose systemd starts the installed cutpress at boot.
// It plays a press, ends the service in every way, and prints as JSON who wrote to the pins.
/* global fetch */
import { execFile } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import process from 'node:process';
import { promisify } from 'node:util';
import { isHigh, pull, read, startTracing, takeWrites, until } from './guest/pins.js';

const { http, signals } = JSON.parse(read('/etc/cutpress/config.yaml'));
const GROUP = '/sys/fs/cgroup/system.slice/cutpress.service';

const sh = async (line) => (await promisify(execFile)('sh', ['-c', line])).stdout.trim();
const unit = (property) => sh(`systemctl show --value -p ${property} cutpress`);
const get = async (path) => (await fetch(`http://${http.host}:${http.port}${path}`)).json();
const isOn = (name) => isHigh(signals[name].pin) !== Boolean(signals[name].invert);

function set(levels) {
  for (const [name, on] of Object.entries(levels)) {
    pull(signals[name].pin, on !== Boolean(signals[name].invert));
  }
}

async function logged(event) {
  const lines = (await sh('journalctl -u cutpress -o cat')).split('\n');
  const log = lines.filter((line) => line.startsWith('{')).map((line) => JSON.parse(line));
  return log.filter((line) => line.event === event);
}

let starts = 0;

/** Waits for the service's next start, and then runs the press. */
async function stroking() {
  const ready = await until(async () => (await logged('ready'))[starts]);
  starts++;
  await until(async () => (await unit('ActiveState')) === 'active');
  const [fault] = await logged('fault');
  if (fault) throw new Error(fault.msg);
  await start();
  return { ready, control: ready.controlPid, supervisor: Number(await unit('MainPID')) };
}

/** The button counts only once it has been seen released, so press until it takes. */
async function start() {
  let polls = 0;
  await until(() => (set({ AutoStart: ++polls % 20 >= 10 }), isOn('Clutch')));
  set({ AutoStart: false });
  takeWrites();
}

/** Who dropped the clutch and who put the brake on, once `end` has been done to the service. */
async function ending({ control }, end) {
  await end();
  await until(() => isOn('Brake') && !existsSync(`/proc/${control}`));
  const writes = takeWrites();
  const [clutch, brake] = ['Clutch', 'Brake'].map((name) =>
    writes.find(({ pin, high }) => pin === signals[name].pin && high),
  );
  const who = ({ pid }) => (pid === control ? 'control' : 'another');
  return { clutchOff: who(clutch), brakeOn: who(brake), deadMs: brake.atMs - clutch.atMs };
}

async function fromBoot(service) {
  const user = await sh(`stat -c %U /proc/${service.control}`);
  await until(async () => (await logged('priority')).length > 0);
  const policy = await sh(`chrt -p ${service.control}`);
  await until(async () => (await logged('cycle')).some(({ outcome }) => outcome === 'done'));
  set({ AutoStop: true });
  await until(() => isOn('Brake'));
  set({ AutoStop: false });
  const warned = (await logged('warning')).map(({ msg }) => msg);

  await sh(`ip address add ${http.host}/32 dev lo`);
  const { url } = await until(async () => (await logged('listening'))[0]);
  await until(async () => (await logged('modbus')).length > 0);
  const { warnings, fault } = await get('/status');
  await until(async () => (await get('/counters')).lifetimeParts > 0);
  const { items: cycles } = await get('/cycles');
  const restarts = Number(await unit('NRestarts'));
  const node = await sh(`/proc/${service.control}/exe --version`);
  const { ready } = service;
  return { user, policy, node, ready, warned, url, warnings, fault, cycles, restarts };
}

/** The stick comes after the service has started, so it must reach the unit's own view of the disks. */
async function backUp() {
  await sh('mount -t tmpfs -o X-mount.mkdir,uid=$(id -u cutpress),mode=755 tmpfs /mnt/usb');
  await until(async () => (await get('/maintenance')).lastBackup);
  return readdirSync('/mnt/usb');
}

async function play() {
  const seen = {};
  set({ Power: true, SelAuto: true, EStop: false, ManualBrake: false, AutoStop: false });
  startTracing();

  let service = await stroking();
  seen.boot = await fromBoot(service);
  seen.backups = await backUp();
  await start();
  seen.killed = await ending(service, () => process.kill(service.supervisor, 'SIGKILL'));

  service = await stroking();
  seen.watchdog = await ending(service, async () => {
    process.kill(service.supervisor, 'SIGSTOP');
    // This brings the watchdog's end forward. Only the service's own processes are heard.
    const trigger = 'NOTIFY_SOCKET=/run/systemd/notify systemd-notify WATCHDOG=trigger';
    await sh(`echo $$ >${GROUP}/cgroup.procs; ${trigger}`).catch(() => undefined);
  });

  service = await stroking();
  seen.hung = await ending(service, () => {
    process.kill(service.control, 'SIGSTOP');
    process.kill(service.supervisor, 'SIGKILL');
  });

  service = await stroking();
  seen.stopped = await ending(service, () => sh('systemctl stop cutpress'));
  seen.result = await unit('Result');
  return seen;
}

try {
  const seen = await play();
  const journal = await sh('journalctl -u cutpress -o short-monotonic');
  process.stdout.write(`${JSON.stringify({ ...seen, journal })}\n`);
} catch (error) {
  process.stdout.write(await sh('journalctl -u cutpress -o short-monotonic'));
  throw error;
}
