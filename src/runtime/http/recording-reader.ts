// The background process that opens a saved recording. Parsing one of 32 MB takes a second.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { WordedError } from '../../model/errors.js';
import { messageOf, text } from '../../model/text.js';
import { machineOf } from '../../machines/index.js';
import { serveTask } from '../supervisor/background.js';
import { loadRecording } from '../../sim/replay/recording-file.js';
import { traceJson } from '../../sim/replay/replay.js';

export interface RecordingTask {
  readonly path: string;
  readonly wanted: 'file' | 'trace';
}

serveTask(({ path, wanted }: RecordingTask) => {
  try {
    const recording = loadRecording(path);
    // Use the recording's own program: an edited description may give its signals other bits.
    const machine = machineOf(recording.program);
    const output = wanted === 'trace' ? traceJson(machine, recording) : [readFileSync(path)];
    return { result: null, output };
  } catch (error) {
    const why = messageOf(error).replaceAll(path, basename(path));
    throw new WordedError(text(why, `${basename(path)} no es una grabación completa y válida.`));
  }
});
