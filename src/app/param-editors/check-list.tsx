import type { Json } from '../../core/json.ts'
import type { Option } from '../../core/params.ts'

interface CheckListProps {
  readonly options: readonly Option<string>[]
  readonly chosen: readonly Json[]
  readonly onChange: (chosen: string[]) => void
}

export function CheckList({ options, chosen, onChange }: CheckListProps) {
  const toggle = (toggled: string) =>
    onChange(
      options.map(({ value }) => value).filter((value) => chosen.includes(value) !== (value === toggled)),
    )
  return (
    <div className="check-list">
      {options.map(({ value, label }) => (
        <label key={value}>
          <input type="checkbox" checked={chosen.includes(value)} onChange={() => toggle(value)} />
          <span>{label}</span>
        </label>
      ))}
    </div>
  )
}
