import type { JSX, RefObject } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { MachineInfo, StateOutline } from '../../../runtime/api/index.js';
import { useAutoScroll } from '../../auto-scroll.js';
import { Choice, Problem } from '../../widgets.js';
import { capital, language, number, say, t } from '../../words.js';
import { diagramOf, type Diagram } from './diagram.js';
import type { Layout } from './layout.js';
import './statechart.css';
import { drawStatechart } from './svg.js';

interface Props {
  readonly chart: StateOutline;
  /** The paths of the active states, or undefined while they are unknown. */
  readonly active: readonly string[] | undefined;
  readonly info: MachineInfo;
}

type Zoom = 'fit' | 'read';

export function Statechart({ chart, active, info }: Props): JSX.Element {
  const [zoom, setZoom] = useState<Zoom>('read');
  const diagram = useMemo(() => {
    const isFitted = (signal: string): boolean => signal in info.inputs || signal in info.outputs;
    return diagramOf(chart, { language, number, isFitted });
  }, [chart, info, language]);
  // Scrolling follows the first region, the machine's sequence. The other regions only support it.
  const main = active?.filter((path) => path.startsWith(`${diagram.regions[0]?.path ?? ''}.`));
  const whole = useRef<HTMLDivElement>(null);
  const layout = useLayout(diagram, whole);
  const drawn = layout === 'failed' ? null : layout;
  const place = main && [drawn?.width, drawn?.height, zoom, ...main].join();
  const box = useAutoScroll(place, '.leaf[aria-current=true]');
  const svg = useMemo(() => {
    const about = (tag: string): string => say(info.outputs[tag]?.about ?? info.timers[tag]);
    return drawn && drawStatechart(drawn, { active, about });
  }, [drawn, active?.join()]);

  return (
    <div class="statechart" data-zoom={zoom} ref={whole}>
      {layout === 'failed' && (
        <Problem
          words={t(
            'The diagram could not be drawn. Reload the page.',
            'No se pudo dibujar el diagrama. Recargue la página.',
          )}
        />
      )}
      <div
        class="canvas"
        ref={box}
        role="region"
        tabIndex={0}
        aria-label={t('States', 'Diagrama de estados')}
      >
        {layout === null && <p class="soft">{t('Drawing…', 'Dibujando…')}</p>}
        {svg && <div dangerouslySetInnerHTML={{ __html: svg }} />}
      </div>
      <Choice<Zoom>
        label={t('Size of the diagram', 'Tamaño del diagrama')}
        options={[
          ['fit', t('Fit', 'Ajustar')],
          ['read', t('Zoom in', 'Ampliar')],
        ]}
        value={zoom}
        onChange={setZoom}
      />
      <Legend terms={diagram.terms} />
    </div>
  );
}

function Legend({ terms }: Pick<Diagram, 'terms'>): JSX.Element {
  return (
    <details>
      <summary>{t('How to read it', 'Cómo se lee')}</summary>
      <p>
        {t(
          'Active states are filled, and their ways out are thick. A dot marks where to begin, and dashed regions run at the same time. Numbers give the order in which ways out are tried; an arrow from a frame leaves any state in it. Square tags are outputs that are on, and round ones are timers that run.',
          'Los estados activos van rellenos, y sus flechas de salida, gruesas. Un punto marca dónde se empieza, y las regiones a trazos corren a la vez. Los números dan el orden en que se prueban las flechas; la que sale de un marco vale para todos sus estados. Las etiquetas cuadradas son salidas activas, y las redondas, temporizadores en marcha.',
        )}
      </p>
      {terms.map(([term, meaning]) => (
        <p key={term}>
          <strong>{capital(term)}:</strong> {meaning}.
        </p>
      ))}
    </details>
  );
}

/** Returns null until the layout is ready. ELK is not fetched while the box is hidden. */
function useLayout(diagram: Diagram, box: RefObject<HTMLElement | null>): Layout | 'failed' | null {
  const [layout, setLayout] = useState<Layout | 'failed' | null>(null);
  useEffect(() => {
    let isWanted = true;
    const observer = new ResizeObserver(() => {
      if (!box.current?.clientWidth) return;
      observer.disconnect();
      void import('./engine.js')
        .then(({ layOutInWorker }) => layOutInWorker(diagram))
        .catch(() => 'failed' as const)
        .then((next) => isWanted && setLayout(next));
    });
    if (box.current) observer.observe(box.current);
    return () => {
      isWanted = false;
      observer.disconnect();
    };
  }, [diagram]);
  return layout;
}
