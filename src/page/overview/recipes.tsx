import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { MAX_LABEL_LENGTH, type Recipe, type Recipes as Listed } from '../../runtime/api/index.js';
import { call, useFetched } from '../api.js';
import { typedOf, valuesOf, type Typed } from '../fields.js';
import { Loaded, REFRESH_MS } from '../history/records.js';
import type { ViewProps } from '../live.js';
import { attempt } from '../refusal.js';
import { Confirm } from '../widgets.js';
import { t } from '../words.js';

interface RecipesProps extends Pick<ViewProps, 'info'> {
  /** The current contents of the job form. */
  readonly typed: Typed;
  readonly onPick: (recipe: Typed) => void;
}

const pathOf = (name: string): string => `/recipes/${encodeURIComponent(name)}`;

export function Recipes({ info, typed, onPick }: RecipesProps): JSX.Element {
  const [answer, setAnswer] = useState<unknown>();
  const [given, setName] = useState('');
  const recipes = useFetched<Listed>('/recipes', REFRESH_MS, answer);
  const name = given.trim().normalize();
  const save = async (): Promise<void> => {
    if (!/[^.]/.test(name))
      throw new Error(t('Give the recipe a name.', 'Ponga un nombre a la receta.'));
    setAnswer(await call('PUT', pathOf(name), valuesOf(info.job, typed)));
    setName('');
  };
  const summaryOf = ({ job }: Recipe): string =>
    Object.entries(typedOf(job))
      .map(([key, value = '']) => {
        const field = info.job[key];
        const unit = field && 'unit' in field ? field.unit : undefined;
        return field?.kind === 'count' ? `${value} ×` : [value, unit].join(' ').trim();
      })
      .join(' · ');

  return (
    <>
      <Loaded from={recipes}>
        {({ items }) =>
          items.length === 0 ? (
            <p class="soft">{t('No recipes yet.', 'Aún no hay recetas.')}</p>
          ) : (
            <ul class="recipes">
              {items.map((recipe) => (
                <li key={recipe.name} class="row">
                  <button type="button" class="recipe" onClick={() => onPick(typedOf(recipe.job))}>
                    {recipe.name} <small>{summaryOf(recipe)}</small>
                  </button>
                  <Confirm
                    label={t('Delete', 'Borrar')}
                    question={t(`Delete "${recipe.name}"?`, `¿Borrar «${recipe.name}»?`)}
                    action={() => call('DELETE', pathOf(recipe.name)).then(setAnswer)}
                  />
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
      <div class="row entering">
        <label>
          {t("Save the job's form as", 'Guardar el trabajo como')}
          <input
            name="recipe"
            value={given}
            maxLength={MAX_LABEL_LENGTH}
            autocomplete="off"
            onInput={({ currentTarget }) => setName(currentTarget.value)}
          />
        </label>
        {recipes.data?.items.some((one) => one.name === name) ? (
          <Confirm
            label={t('Save', 'Guardar')}
            question={t(`Replace "${name}"?`, `¿Reemplazar «${name}»?`)}
            action={save}
          />
        ) : (
          <button type="button" onClick={() => attempt(save)}>
            {t('Save', 'Guardar')}
          </button>
        )}
      </div>
    </>
  );
}
