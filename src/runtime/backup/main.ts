// The background process that makes a backup for a running cutpress, to a file or to its stdout.
import { serveTask } from '../supervisor/background.js';
import { makeBackup, saveBackup, type BackupSource } from './make.js';

type BackupTask = BackupSource & ({ readonly file: string } | { readonly scratch: string });

serveTask(async (task: BackupTask) => {
  if ('file' in task) return { result: await saveBackup(task, task.file), output: [] };
  const { made, output } = await makeBackup(task, task.scratch);
  return { result: made, output };
});
