import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { ViewProps } from '../live.js';
import { t } from '../words.js';
import { lit, Moved, Optional, Sensor } from './marks.js';
import { onwardDegrees, pressPose, type PressPose } from './pose.js';

const SHAFT_Y = 62;
const CRANK_X = 336;
const SWEEP_MS = 100;
const STILL_SHARE = 0.02;

export function Press({ status }: ViewProps): JSX.Element {
  const { sim, inputs, outputs } = status;
  const pose = (sim?.plant as PressPose | undefined) ?? pressPose(status);
  const isTurning = pose.flywheelShare > STILL_SHARE && sim?.speed !== 0;
  const [clutched, braked] = [pose.clutchGrip > 0.5, pose.brakeGrip > 0.5];
  const grip = (closed: boolean): string =>
    closed ? t('closed', 'cerrado') : t('open', 'abierto');
  return (
    <>
      <path class="frame" d="M294 36q0-10 10-10h64q10 0 10 10V216H294Z" />
      <rect class="throat" x="310" y="96" width="52" height="102" />
      <path class="floor" d="M8 216H432" />
      <path class="shaft" d={`M64 ${SHAFT_Y}H152M180 ${SHAFT_Y}H${CRANK_X}`} />
      <Drive isPowered={inputs.Power && inputs.MotorRunning !== false} isTurning={isTurning} />
      <g transform={`translate(166 ${SHAFT_Y})`}>
        <rect class={lit('body', outputs.Clutch)} x="-16" y="-26" width="12" height="52" rx="2" />
        <Moved x={clutched ? -4 : 6}>
          <path class="rod" d="M0-4H20V4H0Z" />
          <rect class={lit('body', outputs.Clutch)} y="-26" width="10" height="52" rx="2" />
        </Moved>
        <text class="name" y="50">
          {t('Clutch', 'Embrague')}
        </text>
        <text y="66">{grip(clutched)}</text>
      </g>
      <g transform={`translate(248 ${SHAFT_Y})`}>
        <rect class="body" x="-11" y="-17" width="22" height="34" rx="2" />
        {[-1, 1].map((side) => (
          <Moved key={side} y={side * (braked ? 17 : 26)} scaleY={side}>
            <path class={lit('body', outputs.Brake)} d="M-15 0H15V8H5v5H-5V8H-15Z" />
          </Moved>
        ))}
        <text class="name" y="50">
          {t('Brake', 'Freno')}
        </text>
        <text y="66">{grip(braked)}</text>
      </g>
      <path class="body" d="M306 201v-11h25v11ZM341 201v-11h25v11Z" />
      <Crank
        degrees={pose.crankDegrees}
        isFree={!sim && !!outputs.Clutch}
        hasCam={'TopCam' in inputs}
      />
      {pose.stripMm > 0 && <rect class="metal" x="196" y="186" width="222" height="3.5" />}
      {'StripPresent' in inputs ? (
        <Sensor status={status} name="StripPresent" label={t('Strip', 'Fleje')} x={204} y={173} />
      ) : (
        <text x="222" y="173">
          {t('Strip', 'Fleje')}
        </text>
      )}
      <Optional status={status} name="TopCam" label={t('Top cam', 'Leva')} x={CRANK_X} y={14} />
      {pose.partsInDie > 0 && <rect class="metal" x="328" y="181" width="16" height="4" />}
      <Optional
        status={status}
        name="MotorRunning"
        label={t('Starter', 'Arrancador')}
        x={104}
        y={200}
      />
      <Optional status={status} name="ClutchEngaged" label="Contactor" x={140} y={18} />
      <Optional status={status} name="Misfeed" label={t('Misfeed', 'Atasco')} x={204} y={150} />
      <Optional status={status} name="PartOut" label={t('Part out', 'Salida')} x={204} y={204} />
      <text x={CRANK_X} y="227">
        {t('Punch and die', 'Punzón y matriz')}
      </text>
    </>
  );
}

function Drive({
  isPowered,
  isTurning,
}: {
  isPowered: boolean | undefined;
  isTurning: boolean;
}): JSX.Element {
  return (
    <>
      <path class="body" d="M40 216l6-14H82l6 14Z" />
      <circle class={lit('body', isPowered)} cx="64" cy="186" r="23" />
      <path class="belt" d="M14 78 54 189a10.5 10.5 0 0 0 20 0L114 78" />
      <circle class="rod" cx="64" cy="186" r="8" />
      <g transform={`translate(64 ${SHAFT_Y})`}>
        <circle class="rim" r="47" />
        <circle class="belt" r="53" />
        <path class={isTurning ? 'spokes turning' : 'spokes'} d="M-42 0H42M0-42V42" />
        <circle class="body" r="10" />
      </g>
      <text x="64" y="227">
        {t('Motor', 'Motor')}
      </text>
    </>
  );
}

/**
 * The style sheet derives the crank, rod and slide from one angle, so that they stay joined between
 * status updates. A free crank has no measured angle, so it turns on a fixed animation.
 */
function Crank({
  degrees,
  isFree,
  hasCam,
}: {
  degrees: number;
  isFree: boolean;
  hasCam: boolean;
}): JSX.Element {
  const group = useRef<SVGGElement>(null);
  const shown = useRef(degrees);
  useLayoutEffect(() => {
    const from = shown.current;
    shown.current = degrees;
    if (isFree || matchMedia('(prefers-reduced-motion: reduce)').matches) return;
    const sweep = [`${from}deg`, `${onwardDegrees(from, degrees)}deg`];
    group.current?.animate({ '--crank': sweep }, SWEEP_MS);
  }, [degrees, isFree]);
  return (
    <g
      ref={group}
      class={isFree ? 'linkage free' : 'linkage'}
      style={{ '--crank': `${degrees}deg` }}
      transform={`translate(${CRANK_X} ${SHAFT_Y})`}
    >
      <g class="crank">
        {hasCam && <path class="rod" d="M-11-24-8-33H8l3 9Z" />}
        <circle class="body" r="27" />
        <circle class="rod" r="4" />
      </g>
      <g class="slide">
        <rect class="rod" x="-4" y="20" width="8" height="27" />
        <rect class="body" x="-25" y="-9" width="50" height="34" rx="2" />
        <g class="link">
          <path class="shaft" d="M0 0V-72" />
          <circle class="body" cy="-72" r="6" />
          <circle class="body" r="6" />
        </g>
      </g>
    </g>
  );
}
