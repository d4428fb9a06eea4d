import type { JSX } from 'preact';
import type { ViewProps } from '../live.js';
import { say } from '../words.js';
import { Cutter } from './cutter.js';
import './drawing.css';
import { Press } from './press.js';

const DRAWINGS: Readonly<Record<string, (props: ViewProps) => JSX.Element>> = {
  cutter: Cutter,
  press: Press,
};

export function Drawing({ info, status }: ViewProps): JSX.Element {
  const Machine = DRAWINGS[info.name] ?? Plain;
  const label = `${say(info.title)}: ${say(info.steps[status.step])}`;
  return (
    <svg class="sketch" viewBox="0 0 440 236" role="img" aria-label={label}>
      <Machine info={info} status={status} />
    </svg>
  );
}

function Plain({ info, status }: ViewProps): JSX.Element {
  return (
    <>
      <rect class="frame" x="60" y="58" width="320" height="120" rx="8" />
      <text class="name" x="220" y="106">
        {say(info.title)}
      </text>
      <text x="220" y="130">
        {say(info.steps[status.step])}
      </text>
    </>
  );
}
