import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { typedOf, type Typed } from '../fields.js';
import type { ViewProps } from '../live.js';
import { Choice } from '../widgets.js';
import { t } from '../words.js';
import { JobForm } from './job-form.js';
import { Recipes } from './recipes.js';
import { Rejects } from './rejects.js';
import { StopQuestion } from './stop-question.js';

/** Holds everything that an operator enters: job, recipes, rejects and downtime reasons. */
export function DataEntry(props: ViewProps): JSX.Element {
  const [tab, setTab] = useState<'job' | 'recipes' | 'rejects'>('job');
  // Until the operator types, the form follows the machine's own job.
  const [draft, setDraft] = useState<Typed | null>(null);
  const [isRecipe, setRecipe] = useState(false);
  const typed = draft ?? typedOf(props.status.job ?? {});
  const tabs = [
    ['job', t('Job', 'Trabajo')],
    ['recipes', t('Recipes', 'Recetas')],
    ['rejects', t('Rejects', 'Rechazos')],
  ] as const;
  const pick = (recipe: Typed): void => {
    setDraft(recipe);
    setRecipe(true);
    setTab('job');
  };
  const edit = (edited: Typed | null): void => {
    setDraft(edited);
    if (!edited) setRecipe(false);
  };
  return (
    <div class="stack desk">
      <StopQuestion {...props} />
      <section class="card" aria-label={tabs.find(([name]) => name === tab)?.[1]}>
        <Choice
          label={t('What to enter', 'Qué introducir')}
          options={tabs}
          value={tab}
          onChange={setTab}
        />
        {tab === 'job' && (
          <JobForm
            {...props}
            typed={typed}
            isDraft={draft !== null}
            isRecipe={isRecipe}
            onChange={edit}
          />
        )}
        {tab === 'recipes' && <Recipes info={props.info} typed={typed} onPick={pick} />}
        {tab === 'rejects' && <Rejects info={props.info} />}
      </section>
    </div>
  );
}
