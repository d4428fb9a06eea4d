import { fork } from 'node:child_process';
import { text, type Text } from '../../model/text.js';
import { packagePath } from '../../config/package.js';
import { lowerPriority } from '../supervisor/process-tuning.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import type { Proof } from '../../verify/prove.js';

const ENTRY = packagePath('dist/verify/main.js');
const CODE = 'ladder-unproven';
/** A proof that needs a larger heap gives up, so that it cannot starve a small computer. */
const HEAP_MB = 256;

const PENDING = text(
  'The ladder program is not proven yet: its proof is running. The safety rules are enforced meanwhile.',
  'El programa ladder aún no está verificado: la verificación está en curso. Mientras tanto se aplican las reglas de seguridad.',
);
const WARNINGS: Readonly<Record<Proof['verdict'], Text | null>> = {
  proven: null,
  failed: text(
    'The ladder program fails its proof, so it can stop the machine with a fault. Run "cutpress check" on the configuration to see what to change.',
    'El programa ladder no supera la verificación, así que puede detener la máquina con un fallo. Ejecute "cutpress check" con la configuración para ver qué cambiar.',
  ),
  'not proven': text(
    'The ladder program could not be proven. The safety rules are still enforced. Run "cutpress check" on the configuration to see why.',
    'No se pudo verificar el programa ladder. Las reglas de seguridad se siguen aplicando. Ejecute "cutpress check" con la configuración para ver por qué.',
  ),
};

/** Proves a user's own ladder after the first scan, and warns while the ladder is unproven. */
export function proveInBackground(proxy: MachineProxy): void {
  const { program, watchdogMs } = proxy.config;
  if (program.logic === 'statechart' || program.ladder?.isShipped !== false) return;
  proxy.warn(CODE, PENDING);

  proxy.once('status', () => {
    const execArgv = [`--max-old-space-size=${HEAP_MB}`, '--v8-pool-size=1'];
    const prover = fork(ENTRY, { execArgv, stdio: ['ignore', 'ignore', 'ignore', 'ipc'] });
    let verdict: Proof['verdict'] = 'not proven';
    const conclude = (): void => proxy.warn(CODE, WARNINGS[verdict]);
    prover.on('message', (answer: Proof['verdict']) => (verdict = answer));
    prover.on('error', conclude).on('close', conclude);
    prover.on('spawn', () => {
      lowerPriority(prover.pid);
      prover.send({ program, watchdogMs });
    });
    const kill = (): void => void prover.kill('SIGKILL');
    process.on('exit', kill);
    proxy.once('closed', kill);
    prover.once('close', () => process.off('exit', kill));
  });
}
