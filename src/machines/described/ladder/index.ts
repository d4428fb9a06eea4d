import { all, any, not, type Condition } from '../../../model/condition.js';
import { showsFaults, speltWithWords } from '../../../model/conditional-outputs.js';
import { FAULTED_BIT } from '../../../model/ladder-spec.js';
import { SETTLE_TIMER, STEP_TIMERS, TRAVEL_TIMER } from '../../../model/sequence-timers.js';
import type { Sequence } from '../../../model/sequence.js';
import type { Step } from '../../../model/steps.js';
import { STATE_TERMS } from '../../../model/terms.js';
import { TIMER_WORDS } from '../chart-timers.js';
import { line, Listing, PRESET_WORDS, presetOf, stepBit, Symbols } from './listing.js';
import { writeStarting, type Start } from './starting.js';
import { Steps } from './steps.js';

/** How every export begins, and the line by which one says what it was written for. */
export const EXPORT_MARK = 'Written by "cutpress ladder export".';
export const EXPORT_VERSION = 'Export version 2.';

const PREFACE = [
  `${EXPORT_MARK} One bit is on for each step, and the outputs follow the`,
  'steps. After a change, run "cutpress verify CONFIG --ladder FILE". Inputs are 1 when their',
  'signal is true, however they are wired: Stop is 1 when pressed. cutpress watches for faults and',
  'writes the bits and words marked below: on a PLC by itself, you must supply both.',
  EXPORT_VERSION,
];

/** Writes a described cycle as an S7-200 program. */
export function ladderText(sequence: Sequence): string {
  const listing = new Listing();
  const symbols = new Symbols(listing, sequence);
  const start = writeStarting(listing, symbols, sequence);
  new Steps(listing, symbols, sequence, start).write();
  writeTimers(listing, sequence, start);
  writeOutputs(listing, sequence, start);
  writeConditionalOutputs(listing, symbols, sequence, start);
  listing.clearAtPowerUp(sequence);
  return listing.text(sequence.description.title.en, PREFACE);
}

function stepsWhere(sequence: Sequence, test: (step: Step) => boolean): Condition {
  return any(...sequence.steps.map((step, at) => test(step) && stepBit(sequence, at)));
}

/** The steps share their timers, as the CPU has only ten that count finer than 100 ms. */
function writeTimers(listing: Listing, sequence: Sequence, { notHomed }: Start): void {
  const load = (word: string, name: string, presetFor: (step: Step) => string | null): void => {
    const presets = new Set(sequence.steps.flatMap((step) => presetFor(step) ?? []));
    if (presets.size === 0) return;
    listing.name(word, name, 'the preset for this step');
    listing.network(`${name}: none`, true, line('MOVW', '+0', word));
    for (const preset of presets) {
      const users = sequence.steps.filter((step) => presetFor(step) === preset);
      const title = `${name} of ${users.map((step) => step.name).join(', ')}`;
      const inUse = stepsWhere(sequence, (step) => users.includes(step));
      listing.network(title, inUse, line('MOVW', preset, word));
    }
  };
  const run = (
    timer: typeof TRAVEL_TIMER,
    name: string,
    about: string,
    when: Condition,
    preset: string,
  ): void => {
    if (when === false) return;
    const title = `${about}, in steps of ${timer.baseMs} ms`;
    listing.name(timer.name, name, title);
    listing.network(`${name}: ${title}`, when, line('TON', timer.name, preset));
  };

  load(PRESET_WORDS.step, 'StepTime', ({ dwell }) => dwell?.preset ?? null);
  for (const timer of STEP_TIMERS) {
    const timed = stepsWhere(sequence, ({ dwell }) => dwell?.timer === timer);
    run(timer, 'StepTimer', TIMER_WORDS.step.en, timed, PRESET_WORDS.step);
  }
  load(PRESET_WORDS.travel, 'TravelTime', ({ travelMs }) =>
    travelMs > 0 ? presetOf(travelMs, TRAVEL_TIMER) : null,
  );
  const travelling = stepsWhere(sequence, ({ travelMs }) => travelMs > 0);
  run(TRAVEL_TIMER, 'TravelTimer', TIMER_WORDS.travel.en, travelling, PRESET_WORDS.travel);
  if (sequence.settles) {
    const preset = presetOf(sequence.settleMs, SETTLE_TIMER);
    run(SETTLE_TIMER, 'Settled', TIMER_WORDS.settle.en, notHomed, preset);
  }
}

function writeOutputs(listing: Listing, sequence: Sequence, { inCycle, homing }: Start): void {
  for (const { name, about, address } of sequence.description.outputs) {
    const naming = (key: 'sets' | 'resets' | 'pulses'): Condition =>
      stepsWhere(sequence, (step) => step[key].includes(name));
    const [sets, pulses] = [naming('sets'), naming('pulses')];
    const sealedIn = (bit: string): Condition =>
      all(any(sets, bit), not(naming('resets')), any(inCycle, homing));
    const title = about.en === name ? name : `${name}: ${about.en}`;
    if (sets === false) listing.network(title, pulses, line('=', address));
    else if (pulses === false) listing.network(title, sealedIn(address), line('=', address));
    else {
      const held = listing.bit(`${name}Held`, `${name} is held over steps`);
      listing.network(`${name} is held`, sealedIn(held), line('=', held));
      listing.network(title, any(held, pulses), line('=', address));
    }
  }
}

function writeConditionalOutputs(
  listing: Listing,
  symbols: Symbols,
  { description, outputs }: Sequence,
  { inCycle, homing, ready }: Start,
): void {
  if (description.conditionals.length === 0) return;
  const running = listing.coil('Running', 'a cycle or homing runs', any(inCycle, homing));
  symbols.define(STATE_TERMS.running, running);
  if (showsFaults(description)) {
    const faulted = listing.name(FAULTED_BIT, 'Faulted', 'from cutpress: a fault is latched');
    const isIdle = all(not(running), not(faulted));
    symbols.define(STATE_TERMS.faulted, faulted);
    symbols.define(STATE_TERMS.idle, listing.coil('Idle', 'no run, and no fault', isIdle));
  }
  for (const { name, when } of description.conditionals) {
    const { address = '', indicator = false } = outputs.specs[name] ?? {};
    const isOn = all(indicator || when === STATE_TERMS.ready || ready, symbols.of(when));
    listing.network(`${name}, while ${speltWithWords(when)}`, isOn, line('=', address));
  }
}
