import type { JSX } from 'preact';
import {
  LARGEST_SHEET_MM,
  SHEET,
  SMALLEST_SHEET_MM,
  STROKE,
  TALLEST_STACK_MM,
} from '../../runtime/api/index.js';
import type { ViewProps } from '../live.js';
import { number, t } from '../words.js';
import { lit, Moved, Optional, Sensor, Valve } from './marks.js';
import { cutterPose, type CutterPose } from './pose.js';

type PartProps = Pick<ViewProps, 'status'> & { readonly pose: CutterPose };

const AXIS_X = 220;
const CLAMP_Y = 84;
const TABLE_Y = 206;
const DOWN_PER_MM = (TABLE_Y - CLAMP_Y) / STROKE.headMm;
const ACROSS_PER_MM = 0.2;
const TRAY_TIP_DEGREES = 22;

export function Cutter({ status }: ViewProps): JSX.Element {
  const pose =
    (status.sim?.plant as CutterPose | undefined) ?? cutterPose(status, timerShare(status));
  const half = (Number(status.job?.sheetMm ?? LARGEST_SHEET_MM) * ACROSS_PER_MM) / 2;
  const stackMm = Math.min(TALLEST_STACK_MM, pose.sheets * Number(status.job?.thicknessMm ?? 3));
  const stack = pose.sheets > 0 ? Math.max(3, stackMm * DOWN_PER_MM) : 0;
  const drop = Math.min(pose.headMm * DOWN_PER_MM, TABLE_Y - CLAMP_Y - stack);
  const parts = { status, pose };
  return (
    <>
      <path class="frame" d="M118 34H362V216H118V206H348V46H118Z" />
      <path class="floor" d="M8 216H432" />
      <Arm {...parts} />
      <Stack {...parts} half={half} height={stack} />
      <Tray {...parts} />
      <Blades x={AXIS_X - half + 2} isCutting={status.step === 'cut'} />
      <Head {...parts} half={half} drop={drop} />
      <Cut share={pose.sheetAt === SHEET.none ? 0 : pose.cutShare} />
    </>
  );
}

function timerShare({ timers }: ViewProps['status']): number {
  const timer = Object.values(timers).find(({ running }) => running);
  return timer ? timer.elapsedMs / timer.presetMs : 1;
}

function Head({
  status,
  pose,
  half,
  drop,
}: PartProps & { half: number; drop: number }): JSX.Element {
  const isHeld = pose.sheetAt === SHEET.onCups || pose.sheetAt === SHEET.clamped;
  return (
    <g transform={`translate(${AXIS_X} 0)`}>
      <Moved y={50} scaleY={drop + 12}>
        <rect class="rod" x="-3" width="6" height="1" />
      </Moved>
      <rect class={lit('body', status.outputs.Y1)} x="-10" y="3" width="20" height="51" rx="3" />
      <Valve status={status} name="Y1" x={-30} y={18} />
      <Valve status={status} name="Y2" x={82} y={18} />
      <Valve status={status} name="Y5" x={114} y={18} />
      <Optional status={status} name="Vacuum" label={t('Vacuum', 'Vacío')} x={142} y={18} />
      <Sensor status={status} name="S3" x={22} y={18} />
      <Moved y={CLAMP_Y + drop}>
        <Moved y={5 * (pose.cupsMm / STROKE.cupsMm - 1)}>
          <path class="stem" d="M-14-18V-6M14-18V-6" />
          <path
            class={lit('cup', pose.vacuum > 0.5)}
            d="M-21 0a7 7 0 0 1 14 0ZM7 0a7 7 0 0 1 14 0Z"
          />
        </Moved>
        <rect class="rod" x="-4" y="-18" width="8" height="18" />
        <rect class={lit('body', status.outputs.Y2)} x="-20" y="-25" width="40" height="9" rx="2" />
        {isHeld && <rect class="metal" x={-half} width={2 * half} height="3.5" />}
        <Sensor status={status} name="S2" x={31} y={-20} />
      </Moved>
    </g>
  );
}

function Stack({
  status,
  pose,
  half,
  height,
}: PartProps & { half: number; height: number }): JSX.Element {
  const { targetMm, outputs } = status;
  const hasDrive = 'Centring' in outputs;
  const centringMm = hasDrive ? pose.centringMm : targetMm;
  const reach = centringMm === null ? half : (SMALLEST_SHEET_MM / 2 + centringMm) * ACROSS_PER_MM;
  const words = hasDrive
    ? t('Centring', 'Centrado')
    : t('Set the centring to', 'Ajuste el centrado a');
  return (
    <g transform={`translate(${AXIS_X} ${TABLE_Y})`}>
      <rect class="metal" x={-half} y={-height} width={2 * half} height={height} />
      {[3, 6, 9, 12, 15]
        .filter((y) => y < height - 1)
        .map((y) => (
          <path key={y} class="seam" d={`M${-half} ${-y}H${half}`} />
        ))}
      {[-1, 1].map((side) => (
        <Moved key={side} x={side * (reach + 1)}>
          <path class={lit('body', outputs.Centring)} d={`M0 0V-23h${5 * side}l${8 * side} 23Z`} />
        </Moved>
      ))}
      <Sensor status={status} name="S1" x={-88} y={21} />
      {hasDrive && <Sensor status={status} name="Centred" label="" x={100} y={21} />}
      {targetMm !== null && (
        <text class="start" x="-44" y="21">
          {words} <tspan class="name">{number(centringMm ?? targetMm, 1)} mm</tspan>
        </text>
      )}
    </g>
  );
}

function Arm({ status, pose }: PartProps): JSX.Element {
  return (
    <>
      <rect class="frame" x="323" y="92" width="25" height="14" />
      <Moved x={323} y={99} degrees={pose.armDegrees - STROKE.armDegrees}>
        <path class={lit('body', status.outputs.Y3)} d="M0 5H-107V-11h9V-5H0Z" />
      </Moved>
      <circle class={lit('body', status.outputs.Y3)} cx="323" cy="99" r="11" />
      <circle class="rod" cx="323" cy="99" r="3" />
      <Sensor status={status} name="S4" x={376} y={102} />
      <Valve status={status} name="Y3" x={384} y={127} />
      <Sensor status={status} name="S5" x={376} y={152} />
    </>
  );
}

function Blades({ x, isCutting }: { x: number; isCutting: boolean }): JSX.Element {
  return (
    <Moved x={x} y={CLAMP_Y + 2}>
      <path class="frame" d="M-20-40h8v24H0v6H-14v20H0v6H-20Z" />
      {[-12, 12].map((y) => (
        <g key={y} transform={`translate(0 ${y})`}>
          <circle class={lit('body', isCutting)} r="11" />
          <circle class="rod" r="3" />
        </g>
      ))}
    </Moved>
  );
}

function Tray({ status, pose }: PartProps): JSX.Element {
  const tip = 1 - pose.trayMm / STROKE.trayMm;
  return (
    <>
      <path class="frame" d="M14 216l6-50h6l6 50Z" />
      <Moved x={78} y={186} scaleY={-18 - 22 * tip}>
        <rect class="rod" x="-2.5" width="5" height="1" />
      </Moved>
      <rect class={lit('body', status.outputs.Y4)} x="70" y="182" width="16" height="34" rx="3" />
      <Moved x={23} y={166} degrees={-TRAY_TIP_DEGREES * tip}>
        <path class="body" d="M-10-3H92V-11h5V3H-10Z" />
        {pose.sheetAt === SHEET.onTray && (
          <rect class="metal" y="-8" width="88" height="4" rx="2" />
        )}
      </Moved>
      <Valve status={status} name="Y4" x={51} y={200} />
    </>
  );
}

/** Draws the sheet from above, with the part of the circle that is already cut. */
function Cut({ share }: { share: number }): JSX.Element {
  return (
    <g transform="translate(52 46)">
      <rect class="plan" x="-36" y="-36" width="72" height="72" rx="3" />
      <circle class="uncut" r="31" />
      <circle class="kerf" r="31" pathLength={1} style={{ strokeDashoffset: 1 - share }} />
      <text class="name">{number(100 * share)} %</text>
      <text y="48">{t('Cut', 'Corte')}</text>
    </g>
  );
}
