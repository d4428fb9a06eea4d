import { loadDevices } from '../config/hardware.js';
import { detailOf, type Points } from '../io/device.js';
import { REGISTER } from '../io/leadshine/registers.js';
import { adapterAdvice, adapterOf } from '../io/modbus/timing.js';
import { type Plan, plansOf, pointsOf } from '../io/plan.js';
import { probeNumbers } from '../io/probe/numbers.js';
import { probe, type Survey } from '../io/probe/probe.js';
import type { TableFinding } from '../io/probe/tables.js';
import { busOf, isModbus, type ModbusConfig } from '../io/wiring.js';
import { machineOf } from '../machines/index.js';
import { formatDuration } from '../model/fields.js';
import { median } from '../model/numbers.js';
import { EXIT, UserError } from '../model/errors.js';
import { lockHardware } from '../runtime/supervisor/locks.js';
import { print } from './print.js';

const FUNCTIONS = {
  coil: 'function 1, coils',
  input: 'function 2, discrete inputs',
  holding: 'function 3, holding registers',
  inputRegister: 'function 4, input registers',
};
const LINE_KEYS = ['driver', 'baud', 'parity', 'echo', 'unit'];

const say = (line: string): void => print(`  ${line}`);
const ms = (durationMs: number): string => `${durationMs.toFixed(1)} ms`;

/** Prints what each Modbus device answers, and the keys that it needs. Returns the exit status. */
export async function probeDevices(configPath: string): Promise<number> {
  const { program, wiring } = loadDevices(configPath);
  const modules = Object.entries(wiring?.devices ?? {}).flatMap(([name, config]) =>
    isModbus(config) ? [{ name, config }] : [],
  );
  if (!wiring || modules.length === 0) {
    throw new UserError(`${configPath} has no Modbus modules to probe.`);
  }
  await lockHardware(
    { program, wiring },
    modules.map(({ config }) => config),
  );

  const machine = machineOf(program);
  const plans = plansOf(machine, program, wiring);
  let status: number = EXIT.ok;
  for (const { name, config } of modules) {
    const plan = plans.find((candidate) => candidate.name === name);
    const taken = modules
      .filter((other) => busOf(other.config) === busOf(config) && other.config.unit !== config.unit)
      .map((other) => other.config.unit);
    print(`${name}: ${config.driver} at ${busOf(config)}, unit ${config.unit}`);
    const points = plan ? probedPointsOf(plan) : { inputs: [], outputs: [] };
    const found = await report(config, points, taken);
    if (!found) status = EXIT.failed;
    else if (machine.numerics) {
      const terminals = wiring.terminals.filter(({ device }) => device === name);
      const lines = await probeNumbers(found, machine.numerics, terminals).catch(
        (error: unknown) => [`Its numbers cannot be read (${detailOf(error).en}).`],
      );
      for (const line of lines) say(line);
    }
    print();
  }
  print(
    'Nothing was written, so writes are untested. If "cutpress io" finds function 15 or 16 refused, set "writes: single".',
  );
  return status;
}

/** A device with only numbers, or a drive, may answer at no other address than its own. */
function probedPointsOf(plan: Plan): Points {
  const { name: device, numberReads, numericOutputs, axis } = plan;
  const ofDrive = axis ? [{ table: 'holding', address: REGISTER.status } as const] : [];
  const registers = [...numberReads, ...numericOutputs, ...ofDrive].map(({ table, address }) => {
    const terminal = { signal: '', device, kind: table, address, invert: false };
    return { bit: 0, address, terminal };
  });
  const points = pointsOf(plan);
  return plan.inputs.mask || (plan.outputs.mask && !axis)
    ? points
    : { inputs: registers, outputs: [] };
}

/** Resolves with the settings with which the device answers, or with null. */
async function report(
  config: ModbusConfig,
  points: Points,
  taken: number[],
): Promise<ModbusConfig | null> {
  const survey = await probe(config, points, taken, say).catch(
    (error: unknown) => new Error(detailOf(error).en),
  );
  if (survey instanceof Error) say(`It cannot be reached (${survey.message}).`);
  else if (survey === null) {
    say('It does not answer. Check its power and its cable; on RS-485, try swapping A and B.');
  } else {
    for (const line of describe(survey)) say(line);
    const keys = keysToSet(config, survey);
    say(keys.length > 0 ? 'Keys to set:' : 'No keys to set.');
    for (const key of keys) say(`  ${key}`);
    return survey.config;
  }
  return null;
}

function describe({ findings, roundTripsMs, missed, mayMirror, config }: Survey): string[] {
  const [usualMs, worstMs] = [median(roundTripsMs) ?? 0, Math.max(0, ...roundTripsMs)];
  const total = roundTripsMs.length + missed;
  return [
    ...findings.map((finding) => `${FUNCTIONS[finding.table].padEnd(31)}${verdict(finding)}`),
    `Round trip: ${ms(usualMs)}, and at worst ${ms(worstMs)}, in ${total} reads.`,
    ...(missed > 0 ? [`It missed ${missed} of them. Check its cable and terminators.`] : []),
    ...adapterAdvice(adapterOf(config)),
    ...(mayMirror
      ? [
          'If it is a WAGO coupler, it needs "readBack: { offset: 512 }". Probe with an input on to tell.',
        ]
      : []),
  ];
}

function verdict({ range: { address, count }, outcome, block }: TableFinding): string {
  const where = count > 1 ? `${address} to ${address + count - 1}` : String(address);
  if (!outcome.values) return `no, at ${where}: ${outcome.detail.replace(/;.*/, '')}`;
  return `yes, at ${where}${block ? `, in blocks of ${block}` : ''}: ${outcome.values.join(' ')}`;
}

function keysToSet(given: ModbusConfig, { config, keys, roundTripsMs }: Survey): string[] {
  const before = new Map<string, unknown>(Object.entries(given));
  const changed = Object.entries(config).filter(
    ([key, value]) => LINE_KEYS.includes(key) && value !== (before.get(key) ?? value),
  );
  const { gapMs = 0, settleMs = 0 } = config;
  const { readBlock, readBack } = keys;
  // The time is doubled because a write is a longer frame than the reads that were timed.
  const leastTimeoutMs = 2 * Math.max(...roundTripsMs);
  return [
    ...changed.map(([key, value]) => `${key}: ${String(value)}`),
    given.timeoutMs < leastTimeoutMs &&
      `timeout: ${formatDuration(Math.min(5000, 10 * Math.ceil(leastTimeoutMs / 8)))}`,
    (given.gapMs ?? 0) < gapMs && `gap: ${formatDuration(gapMs)}`,
    (given.settleMs ?? 0) < settleMs && `settle: ${formatDuration(settleMs)}`,
    readBlock !== undefined && !given.readBlock && `readBlock: ${readBlock}`,
    readBack !== undefined &&
      `readBack: ${readBack === 'none' ? readBack : `{ offset: ${readBack.offset} }`}`,
  ].filter((key) => key !== false);
}
