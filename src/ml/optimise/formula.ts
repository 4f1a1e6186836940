// A typed formula as a function with exact derivatives: reverse mode for the gradient, and forward over it for the Hessian.
import { ownValue } from '../../core/json.ts'
import { listWords, quote } from '../../core/words.ts'
import { checkCall } from '../../table/formula/compile.ts'
import { parseFormula } from '../../table/formula/parse.ts'
import { call, checkDepth, formulaError } from '../../table/formula/term.ts'
import type { Term } from '../../table/formula/term.ts'
import type { Maths } from '../../table/formula/values.ts'
import { derivativeRules, times } from './derivative-rules.ts'
import type { Rule } from './derivative-rules.ts'
import type { Constraint, Smooth } from './problem.ts'

/** Reads two slots and writes a third. The variables have the first slots. */
interface Instruction {
  readonly rule: Rule
  readonly a: number
  readonly b: number
  readonly to: number
}

function record(root: Term, variables: readonly string[], maths: Maths) {
  const rules = derivativeRules(maths)
  const slots = variables.map(() => 0)
  const tape: Instruction[] = []
  const constant = (value: number) => slots.push(value) - 1
  function apply(rule: Rule, a: number, b = a): number {
    tape.push({ rule, a, b, to: slots.length })
    return constant(0)
  }
  function visit(term: Term, depth: number): number {
    checkDepth(depth, term.at)
    if (term.kind === 'literal') {
      if (typeof term.value === 'number') return constant(term.value)
      throw formulaError(term.at, `Expected a number, but found ${quote(term.value)}`)
    }
    if (term.kind === 'column') {
      if (variables.includes(term.name)) return variables.indexOf(term.name)
      if (term.name === 'pi') return constant(Math.PI)
      throw formulaError(term.at, `There is no variable ${quote(term.name)}`, `Use ${listWords(variables)}.`)
    }
    const name = checkCall(term)
    if (name === 'pi') return constant(Math.PI)
    const rule = ownValue(rules, name === 'clip' ? 'max' : name)
    if (!rule) {
      const advice = 'Use arithmetic, roots, logarithms, trigonometry, abs, min, max and clip.'
      throw formulaError(term.at, `${quote(name)} has no slope to follow`, advice)
    }
    const [first, ...rest] = term.args.map((argument) => visit(argument, depth + 1))
    if (name === 'clip') return apply(rules.min, apply(rule, first, rest[0]), rest[1])
    return rest.length === 0 ? apply(rule, first) : rest.reduce((a, b) => apply(rule, a, b), first)
  }
  const result = visit(root, 1)
  return { tape, result, slots: Float64Array.from(slots) }
}

function differentiable(root: Term, variables: readonly string[], maths: Maths): Smooth {
  const { tape, result, slots } = record(root, variables, maths)
  const [adjoints, tangents, turns] = [0, 1, 2].map(() => new Float64Array(slots.length))
  const partialsOf = ({ rule, a, b, to }: Instruction) => rule.partials(slots[a], slots[b], slots[to])
  const backwards = tape.toReversed()

  function value(point: Float64Array): number {
    slots.set(point)
    for (const { rule, a, b, to } of tape) slots[to] = rule.value(slots[a], slots[b])
    return slots[result]
  }
  function evaluate(point: Float64Array) {
    const height = value(point)
    adjoints.fill(0)[result] = 1
    for (const instruction of backwards) {
      const { a, b, to } = instruction
      const by = partialsOf(instruction)
      adjoints[a] += times(adjoints[to], by.a)
      adjoints[b] += times(adjoints[to], by.b)
    }
    return { value: height, gradient: adjoints.slice(0, variables.length) }
  }
  function bend(point: Float64Array, row: number): Float64Array {
    evaluate(point)
    tangents.fill(0)[row] = 1
    for (const instruction of tape) {
      const { a, b, to } = instruction
      const by = partialsOf(instruction)
      tangents[to] = times(tangents[a], by.a) + times(tangents[b], by.b)
    }
    turns.fill(0)
    for (const instruction of backwards) {
      const { a, b, to } = instruction
      const by = partialsOf(instruction)
      const [ofA, ofB] = [tangents[a], tangents[b]]
      turns[a] += times(turns[to], by.a) + times(adjoints[to], times(ofA, by.aa) + times(ofB, by.ab))
      turns[b] += times(turns[to], by.b) + times(adjoints[to], times(ofA, by.ab) + times(ofB, by.bb))
    }
    return turns.slice(0, variables.length)
  }
  return { value, evaluate, bend }
}

export function formulaFunction(text: string, variables: readonly string[], maths: Maths): Smooth {
  return differentiable(parseFormula(text), variables, maths)
}

/** Comparisons joined by `and`. The edge of a strict one counts as inside. */
export function formulaConstraints(text: string, variables: readonly string[], maths: Maths): Constraint[] {
  function visit(term: Term, depth: number): Constraint[] {
    checkDepth(depth, term.at)
    const { name = '', args = [] } = term.kind === 'call' && term.isOperator ? term : {}
    if (name === 'and') return args.flatMap((part) => visit(part, depth + 1))
    if (!['<', '<=', '==', '>=', '>'].includes(name)) {
      const advice = 'Write, for example, x + y <= 1 and x >= 0.'
      throw formulaError(term.at, 'A constraint compares two sides with <=, >= or =', advice)
    }
    const excess = call(term.at, '-', ...(name.startsWith('>') ? args.toReversed() : args))
    return [{ ...differentiable(excess, variables, maths), isEquality: name === '==' }]
  }
  return visit(parseFormula(text), 1)
}
