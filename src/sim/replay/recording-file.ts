import { z } from 'zod';
import { readDescription } from '../../config/description/index.js';
import { staysWithin, valuesIn } from '../../config/files/json-bounds.js';
import { dottedPath, type Path } from '../../config/files/problems.js';
import { readLargeFile } from '../../config/files/text-file.js';
import { rangeProblem } from '../../config/ladder.js';
import { MACHINES } from '../../machines/index.js';
import type { Description } from '../../model/description.js';
import { UserError } from '../../model/errors.js';
import { LOGICS } from '../../model/program.js';
import { messageOf } from '../../model/text.js';
import { BARE_COMMANDS } from '../../scan/controller.js';
import {
  FORMAT,
  LARGEST_MB,
  VERSION,
  VERSIONS,
  type Recording,
} from '../../scan/recorder/recording.js';

/** Room for the longest recording with a new sample, the most numbers and a fault in every scan. */
const MOST = { values: 1_800_000, groups: 400_000, depth: 50 };
/** Each wrong value costs the schema a kilobyte, so the schema is handed few values at a time. */
const MOST_VALUES_CHECKED = 30_000;

const TOO_MUCH = 'It holds more values than a recording can';

/** Bits are signed, as the last of 32 outputs is the sign bit. */
const bits = z.int32();
const words = z.object({ en: z.string(), es: z.string() });
const fault = z.object({ code: z.string(), cause: words, remedy: words }).nullable();
const values = z.record(z.string(), z.union([z.number(), z.string()]));
const sourceFile = z.object({ file: z.string(), source: z.string() });
const drive = z.strictObject({
  positionMm: z.number(),
  isAtRest: z.boolean(),
  isInPosition: z.boolean(),
  isHomed: z.boolean(),
});
const sample = z.strictObject({
  ...{ inputs: bits, stale: bits, live: bits, fault },
  numbers: z.array(z.number().nullable()).optional(),
  drives: z.array(drive.nullable()).optional(),
});
const numbers = z.looseObject({
  origins: z.array(z.number()),
  setpoints: z.strictObject({
    values: z.array(z.number()),
    targets: z.array(z.union([z.number(), z.literal('home'), z.null()])),
  }),
});
const command = z.union([
  z.object({ type: z.enum(BARE_COMMANDS) }),
  z.object({ type: z.literal('jog'), move: z.string().nullable() }),
  z.object({ type: z.literal('job'), job: values, keepsCount: z.literal(true).optional() }),
]);

const schema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSIONS),
  time: z.string(),
  fault,
  program: z.object({
    machine: z.string(),
    description: z.looseObject({}).optional(),
    logic: z.enum(LOGICS),
    ladder: sourceFile
      .extend({ isShipped: z.boolean(), others: z.array(sourceFile).optional() })
      .nullable(),
    retain: z
      .array(
        z
          .string()
          .refine((range) => !rangeProblem(range), 'It is not a range that can be retained'),
      )
      .optional(),
    scanMs: z.number().positive(),
    debounceMs: z.number(),
    heartbeatMs: z.number().positive(),
    fitted: z.array(z.string()),
    timersMs: z.record(z.string(), z.number()),
    settings: values,
    job: values.nullable(),
  }),
  start: z.object({
    atMs: z.number(),
    sample,
    memory: z.looseObject({
      job: values.nullable(),
      outputs: bits,
      numbers: numbers.optional(),
      ...Object.fromEntries(
        ['filter', 'monitors', 'gate', 'latch', 'production'].map((key) => [
          key,
          z.looseObject({}),
        ]),
      ),
    }),
    logic: z.json(),
  }),
  scans: z.custom<unknown[]>(Array.isArray, 'Invalid input: expected array'),
});

const change = z.strictObject({
  atMs: z.number(),
  sample: sample.optional(),
  command: command.optional(),
  outputs: bits.optional(),
  numbers: numbers.optional(),
  step: z.string().optional(),
});

export function loadRecording(path: string): Recording {
  const source = readLargeFile(path, LARGEST_MB);
  const foreign = `${path}: this is not a cutpress recording. Download one from /recordings.`;
  if (!source.includes(FORMAT)) throw new UserError(foreign);
  if (!staysWithin(source, MOST)) throw damaged(path, [], TOO_MUCH);
  let data: unknown;
  try {
    data = JSON.parse(source);
  } catch (error) {
    throw new UserError(
      `${path}: this is not a whole recording (${messageOf(error).slice(0, 100)}).`,
    );
  }
  const { format, version } = Object(data) as Partial<Record<string, unknown>>;
  if (format !== FORMAT) throw new UserError(foreign);
  if (typeof version === 'number' && version > VERSION) {
    throw new UserError(
      `${path}: the recording is version ${version}, and this cutpress reads up to version ${VERSION}. Update cutpress.`,
    );
  }
  const parse = <T>(part: z.ZodType<T>, given: unknown, at: Path, counted = given): T => {
    if (valuesIn(counted) > MOST_VALUES_CHECKED) throw damaged(path, at, TOO_MUCH);
    const result = part.safeParse(given);
    if (result.success) return result.data;
    const [issue] = result.error.issues;
    throw damaged(path, [...at, ...(issue?.path ?? [])], issue?.message ?? '');
  };
  const head = parse(schema, data, [], { ...Object(data), scans: null });
  const scans = head.scans.map((scan, index) =>
    Number.isFinite(scan) ? scan : parse(change, scan, ['scans', index]),
  );
  const program = { ...head.program, description: descriptionIn(path, head.program) };
  return { ...head, program, scans } as unknown as Recording;
}

function descriptionIn(
  path: string,
  { machine, description, fitted }: z.output<typeof schema>['program'],
): Description | undefined {
  if (description) {
    const where = (at: Path): string => `${path}: ${dottedPath(['program', 'description', ...at])}`;
    return readDescription({ data: description, where }, { hasRun: true, wired: fitted });
  }
  if (MACHINES.some(({ name }) => name === machine)) return undefined;
  throw damaged(path, ['program', 'machine'], 'It is neither built in nor described');
}

function damaged(path: string, at: Path, why: string): UserError {
  const where = [path, dottedPath(at)].filter(Boolean).join(': ');
  return new UserError(`${where}: ${why.slice(0, 200)}. The recording is damaged.`);
}
