// The OEE card, and the Pareto lists of downtime and rejects.
import type { JSX } from 'preact';
import { sum } from '../../model/numbers.js';
import type { Summary } from '../../runtime/api/index.js';
import { localised } from '../locale.js';
import { Card, Figure } from '../widgets.js';
import { capital, number, t } from '../words.js';

/** More rows would not fit the printed page. The remainder is summed in the last row. */
const MAX_ROWS = { losses: 9, others: 5 };

interface Row {
  readonly words: string;
  readonly size: number;
  readonly times?: number;
}

export function Oee({ summary: { oee } }: { summary: Summary }): JSX.Element {
  const percent = (share: number | null): string =>
    share === null ? '–' : `${number(100 * share, 1)} %`;
  const factors = [
    [
      'availability',
      t('Availability', 'Disponibilidad'),
      t('of the planned time, it ran', 'del tiempo previsto, trabajó'),
    ],
    ['performance', t('Performance', 'Rendimiento'), t('of its ideal rate', 'de su ritmo ideal')],
    [
      'quality',
      t('Quality', 'Calidad'),
      t('of the parts were good', 'de las piezas fueron buenas'),
    ],
  ] as const;
  return (
    <Card title={t('Overall equipment effectiveness', 'Eficiencia global del equipo')}>
      <dl class="figures counts">
        <Figure name="oee" label="OEE" value={percent(oee.total)} />
      </dl>
      <ol class="ranked">
        {factors.map(([name, label, meaning]) => (
          <li key={name} style={{ '--share': `${100 * (oee[name] ?? 0)}%` }}>
            <span>
              {label}: <span class="soft">{meaning}</span>
            </span>
            <strong data-figure={name}>{percent(oee[name])}</strong>
          </li>
        ))}
      </ol>
    </Card>
  );
}

export function Losses({
  summary,
  areNormal = false,
}: {
  summary: Summary;
  areNormal?: boolean;
}): JSX.Element {
  const marks: Record<string, string> = {
    fault: t('Fault', 'Fallo'),
    planned: t('Planned', 'Prevista'),
  };
  const rows = summary.losses
    .filter(({ kind }) => (kind === 'normal' || kind === 'planned') === areNormal)
    .map(({ kind, about, minutes, count }) => {
      const words = kind === 'fault' ? localised(about) : about;
      const mark = marks[kind];
      return { words: mark ? `${mark}: ${words}` : capital(words), size: minutes, times: count };
    });
  return (
    <Card
      title={
        areNormal
          ? t('After normal ends, and planned', 'Tras finales normales, y previstas')
          : t('Lost minutes', 'Minutos perdidos')
      }
    >
      <ParetoList rows={rows} most={areNormal ? MAX_ROWS.others : MAX_ROWS.losses} unit=" min" />
    </Card>
  );
}

export function RejectReasons({ summary }: { summary: Summary }): JSX.Element {
  const rows = summary.rejectReasons.map(({ about, count }) => ({
    words: capital(about ?? t('no reason given', 'sin motivo')),
    size: count,
  }));
  return (
    <Card title={t('Rejects', 'Rechazos')}>
      <ParetoList rows={rows} most={MAX_ROWS.others} unit="" />
    </Card>
  );
}

function ParetoList({
  rows,
  most,
  unit,
}: {
  rows: readonly Row[];
  most: number;
  unit: string;
}): JSX.Element {
  if (rows.length === 0)
    return <p class="soft">{t('None in this period.', 'Nada en este periodo.')}</p>;
  const rest = rows.length > most ? rows.slice(most - 1) : [];
  const others = {
    words: t(`${rest.length} other reasons`, `Otros ${rest.length} motivos`),
    size: sum(rest.map(({ size }) => size)),
  };
  const shown: readonly Row[] = rest.length > 0 ? [...rows.slice(0, most - 1), others] : rows;
  const largest = Math.max(...shown.map(({ size }) => size)) || 1;
  return (
    <ol class="ranked">
      {shown.map(({ words, size, times }, at) => (
        <li key={at} style={{ '--share': `${(100 * size) / largest}%` }}>
          <span class="words">{words}</span>
          {times ? <span class="soft">{number(times)} ×</span> : null}
          <strong>
            {number(size, size < 10 ? 1 : 0)}
            {unit}
          </strong>
        </li>
      ))}
    </ol>
  );
}
