import { memo, useState } from 'react'
import type { ParamSchema } from '../../core/params.ts'
import type { Cell } from '../../notebook/document.ts'
import type { StepDeclaration } from '../../notebook/step.ts'
import type { TableOutline } from '../../worker/cell-state.ts'
import { ColumnPicker } from '../controls/column-picker.tsx'
import { Icon } from '../controls/icon.tsx'
import { Field } from '../controls/param-control.tsx'
import { Select } from '../controls/select.tsx'
import { useNotebook } from '../editor/context.ts'
import { changeCell, setValues } from '../editor/edits.ts'
import { predicts, setTask, targetIn } from '../editor/new-cell.ts'
import { outlineAt } from '../editor/wiring.ts'
import { SettingControl } from '../param-editors/registry.tsx'
import { SourceSettings } from './source-settings.tsx'

interface SettingsProps {
  readonly cell: Cell
  readonly step: StepDeclaration
}

function FeatureField({ cell, step, table }: SettingsProps & { table?: TableOutline }) {
  const edit = useNotebook((state) => state.edit)
  const target = cell.target ?? targetIn(table)
  const columns =
    table?.columns.filter(({ name, type }) => type !== 'text' && !(predicts(step) && name === target)) ?? []
  const usual = columns
    .filter(({ name, role }) => role === 'feature' && name !== target)
    .map(({ name }) => name)
  const choose = (features: string[]) => edit((context) => changeCell(context, cell.id, () => ({ features })))
  return (
    <Field label="Features" help="The columns that it learns from.">
      {({ id }) => (
        <ColumnPicker id={id} columns={columns} chosen={cell.features ?? usual} onChange={choose} />
      )}
    </Field>
  )
}

function TaskField({ cell, step }: SettingsProps) {
  const edit = useNotebook((state) => state.edit)
  const value = step.model?.task === 'classification' ? 'Classes' : 'Amounts'
  return (
    <Field label="Treat the target as" help="Classes are told apart, and amounts are estimated.">
      {(attributes) => (
        <Select
          {...attributes}
          value={value}
          options={['Classes', 'Amounts']}
          onChange={(kind) => edit((context) => setTask(context, cell.id, kind === 'Classes'))}
        />
      )}
    </Field>
  )
}

export const CellSettings = memo(function CellSettings({ cell, step }: SettingsProps) {
  const edit = useNotebook((state) => state.edit)
  const prepareSchema = useNotebook((state) => state.catalogue.prepare)
  const table = useNotebook((state) => outlineAt(state, cell.inputs?.table))
  const [showsMore, setShowsMore] = useState(false)

  function controls(schema: ParamSchema, field: 'params' | 'prepare', areAdvanced: boolean) {
    // Scaling is only worth a place up front where it changes the result.
    const hidesAll = field === 'prepare' && !step.model?.wantsScaling
    return Object.entries(schema)
      .filter(([, spec]) => (hidesAll || spec.advanced === true) === areAdvanced)
      .filter(([, { onlyFor = {} }]) =>
        Object.entries(onlyFor).every(([name, values]) =>
          values.includes(cell[field]?.[name] ?? schema[name].default),
        ),
      )
      .map(([name, spec]) => (
        <SettingControl
          cell={cell}
          key={`${field} ${name}`}
          spec={spec}
          table={table}
          value={cell[field]?.[name] === undefined ? spec.default : cell[field][name]}
          onChange={(value) =>
            edit(
              (context) => setValues(context, cell.id, field, { [name]: value }),
              `${cell.id} ${field} ${name}`,
            )
          }
        />
      ))
  }
  const group = (areAdvanced: boolean) => [
    ...controls(step.params, 'params', areAdvanced),
    ...(step.model ? controls(prepareSchema, 'prepare', areAdvanced) : []),
  ]
  const more = group(true)
  return (
    <div className="settings">
      {step.model && <FeatureField cell={cell} step={step} table={table} />}
      {group(false)}
      {'read' in step.params && <SourceSettings cell={cell} />}
      {more.length > 0 && (
        <button
          className="quiet more-settings"
          aria-expanded={showsMore}
          onClick={() => setShowsMore(!showsMore)}
        >
          More settings <Icon name={showsMore ? 'up' : 'down'} />
        </button>
      )}
      {showsMore && more}
      {showsMore && predicts(step) && <TaskField cell={cell} step={step} />}
      <p className="step-summary">{step.summary}</p>
    </div>
  )
})
