// Settings that a form allows, though they may make no sense for the table.
import { aggregateFunctions, conditionOperators } from '../../src/core/shaping-terms.ts'

const ITEMS = {
  conditions: (column, chance) => ({ column, operator: chance.pick(conditionOperators).value, value: '3' }),
  aggregates: (column, chance) => ({ column, function: chance.pick(aggregateFunctions).value }),
  changes: (column, chance) => ({ column, role: chance.pick(['feature', 'target', 'meta']) }),
  keys: (column) => ({ left: column, right: column }),
  by: (column, chance) => ({ column, descending: chance.oneIn(2) }),
}

function numberFor(chance, { kind, min, max, default: usual, keywords = [], slider = [min, max] }) {
  if (keywords.length > 0 && chance.oneIn(4)) return chance.pick(keywords).value
  // No more than twice the usual, so that the work stays light.
  const high = Math.min(slider[1], typeof usual === 'number' ? 2 * Math.abs(usual) + 2 : 12)
  const value = chance.oneIn(4) ? slider[0] : slider[0] + chance.uniform() * Math.max(high - slider[0], 0)
  return kind === 'integer' ? Math.round(value) : value
}

export function randomSetting(chance, name, spec, columns) {
  const column = () => chance.pick(columns) ?? 'nothing'
  const some = (make) => Array.from({ length: chance.below(4) }, make)
  switch (spec.kind) {
    case 'integer':
    case 'real':
      return numberFor(chance, spec)
    case 'choice':
      return chance.pick(spec.options).value
    case 'boolean':
    case 'toggle':
      return chance.oneIn(2)
    case 'integers':
      return some(() => spec.min + chance.below(6))
    case 'column':
      return column()
    case 'columns':
      return [...new Set(some(column))]
    case 'list':
      return name in ITEMS ? some(() => ITEMS[name](column(), chance)) : spec.default
    default:
      return name === 'expression' ? `\`${column()}\` ${chance.pick(['> 3', '* 2', '/ 0'])}` : spec.default
  }
}
