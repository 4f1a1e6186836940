import { matters, param } from '../../core/params.ts'
import { memo, useState } from 'react'
import type { ReactNode } from 'react'
import type { ParamSchema } from '../../core/params.ts'
import type { Cell } from '../../notebook/document.ts'
import type { StepDeclaration } from '../../notebook/step.ts'
import type { ColumnType } from '../../table/column.ts'
import type { TableOutline } from '../../worker/cell-state.ts'
import { ColumnPicker } from '../controls/column-picker.tsx'
import { Icon } from '../controls/icon.tsx'
import { Field } from '../controls/param-control.tsx'
import { Select } from '../controls/select.tsx'
import { useNotebook } from '../editor/context.ts'
import { changeCell, setValues } from '../editor/edits.ts'
import { predicts, setTask, targetIn } from '../editor/new-cell.ts'
import { modelOf, outlineAt, stepOf, suitsInputs } from '../editor/wiring.ts'
import { SettingControl } from '../param-editors/registry.tsx'
import { ModelFileSettings, SourceSettings } from './source-settings.tsx'

interface SettingsProps {
  readonly cell: Cell
  readonly step: StepDeclaration
}

/** Whether a model reads text without its being chosen. */
function startsWithText(
  { prepare, target }: Cell,
  { model }: StepDeclaration,
  { columns }: TableOutline,
): boolean {
  const rule = prepare?.text ?? 'auto'
  if (rule !== 'auto' && rule !== 'alone') return rule !== 'none'
  if (rule === 'auto' && model?.prefersText) return true
  return columns.every(({ name, role, type }) => role !== 'feature' || type === 'text' || name === target)
}

function FeatureField({ cell, step, table }: SettingsProps & { table?: TableOutline }) {
  const edit = useNotebook((state) => state.edit)
  const target = cell.target ?? targetIn(table)
  const plain: readonly ColumnType[] = ['number', 'date', 'category']
  const readsText = table && startsWithText(cell, step, table)
  const { usual: types = readsText ? [...plain, 'text'] : plain, also = ['text'] } = step.model?.transforms
    ? { also: [], ...step.model.transforms }
    : {}
  const columns =
    table?.columns.filter(
      ({ name, type }) => [...types, ...also].includes(type) && !(predicts(step) && name === target),
    ) ?? []
  const usual = columns
    .filter(
      ({ name, role, type }) =>
        role === 'feature' && ![target, cell.weight].includes(name) && types.includes(type),
    )
    .map(({ name }) => name)
  const choose = (features: string[]) => edit((context) => changeCell(context, cell.id, () => ({ features })))
  return (
    <Field
      label="Features"
      help={`The columns that it ${step.model?.transforms ? 'transforms' : 'learns from'}.`}
    >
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

const weightParam = param.column({
  label: 'Weigh rows by',
  help: 'A row of weight 2 counts as two rows would. The column is then no longer a feature.',
  automatic: 'All alike',
  types: ['number'],
})

function WeightField({ cell, table }: { cell: Cell; table?: TableOutline }) {
  const edit = useNotebook((state) => state.edit)
  function choose(name: unknown): void {
    const weight = typeof name === 'string' ? name : undefined
    const features = cell.features?.filter((other) => other !== weight)
    edit((context) => changeCell(context, cell.id, () => ({ weight, features })))
  }
  return (
    <SettingControl
      cell={cell}
      spec={weightParam}
      table={table}
      value={cell.weight ?? null}
      onChange={choose}
    />
  )
}

function Disclosure({ label, children }: { label: string; children: ReactNode }) {
  const [isOpen, setIsOpen] = useState(false)
  return (
    <>
      <button className="quiet more-settings" aria-expanded={isOpen} onClick={() => setIsOpen(!isOpen)}>
        {label} <Icon name={isOpen ? 'up' : 'down'} />
      </button>
      {isOpen && children}
    </>
  )
}

export const CellSettings = memo(function CellSettings({ cell, step }: SettingsProps) {
  const edit = useNotebook((state) => state.edit)
  const prepareSchema = useNotebook((state) => state.catalogue.prepare)
  const table = useNotebook((state) =>
    outlineAt(state, cell.inputs?.table ?? modelOf(state, cell)?.inputs?.table),
  )

  const lacksTarget = useNotebook((state) => {
    const model = modelOf(state, cell)
    return model !== undefined && !predicts(stepOf(state.catalogue, model.op))
  })

  // A changed preparation stays in view, as the automatic encoding heeds it too.
  const isChanged = (name: string) =>
    (cell.prepare?.[name] ?? prepareSchema[name].default) !== prepareSchema[name].default

  function controls(schema: ParamSchema, field: 'params' | 'prepare', areAdvanced: boolean, forText = false) {
    // Scaling is only worth a place up front where it changes the result.
    const hidesAll = field === 'prepare' && !step.model?.wantsScaling
    return Object.entries(schema)
      .filter(
        ([name, spec]) =>
          Boolean(spec.forText) === forText &&
          (hidesAll || spec.advanced === true) === areAdvanced &&
          !(spec.needsTarget && lacksTarget) &&
          suitsInputs(spec, cell) &&
          (matters(name, schema, cell[field]) || (field === 'prepare' && isChanged(name))),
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
  const preparation = (areAdvanced: boolean, forText?: boolean) =>
    step.model && !step.model.transforms ? controls(prepareSchema, 'prepare', areAdvanced, forText) : []
  const more = controls(step.params, 'params', true)
  const morePreparation = preparation(true)
  const hasText = table?.columns.some(
    ({ name, type, role }) => type === 'text' && (cell.features?.includes(name) ?? role === 'feature'),
  )
  const ofText = hasText ? preparation(true, true) : []
  return (
    <div className="settings">
      {step.model && <FeatureField cell={cell} step={step} table={table} />}
      {controls(step.params, 'params', false)}
      {preparation(false)}
      {step.op === 'ModelFile' && <ModelFileSettings cell={cell} />}
      {'read' in step.params && <SourceSettings cell={cell} />}
      {(more.length > 0 || predicts(step)) && (
        <Disclosure label="More settings">
          {more}
          {(step.model?.takesWeights || cell.weight !== undefined) && (
            <WeightField cell={cell} table={table} />
          )}
          {predicts(step) && <TaskField cell={cell} step={step} />}
        </Disclosure>
      )}
      {morePreparation.length > 0 && <Disclosure label="Prepare the data">{morePreparation}</Disclosure>}
      {ofText.length > 0 && <Disclosure label="Read the text">{ofText}</Disclosure>}
      <p className="step-summary">{step.summary}</p>
    </div>
  )
})
