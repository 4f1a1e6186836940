// Only the open tab is worked out.
import { viewChoice } from '../source.ts'
import { contributionsLook } from './contributions.ts'
import { dependenceLook } from './dependence.ts'
import type { Look, Source } from './explanation.ts'
import { groupsLook } from './groups.ts'
import { importanceLook } from './importance.ts'
import { worstLook } from './worst.ts'

const looks = {
  Importance: importanceLook,
  Dependence: dependenceLook,
  Contributions: contributionsLook,
  'Worst rows': worstLook,
  Groups: groupsLook,
}

type Tab = keyof typeof looks
export type Panel = Awaited<ReturnType<(typeof looks)[Tab]>>['panel']

export interface ExplanationPicture extends Look<Panel> {
  readonly kind: 'explanation'
  readonly tabs: readonly string[]
  readonly tab: string
  readonly rowCount: number
}

export async function explanationPicture(source: Source): Promise<ExplanationPicture> {
  const { value: tab, options: tabs } = viewChoice(source.view, 'tab', '', Object.keys(looks))
  return {
    kind: 'explanation',
    tabs,
    tab,
    rowCount: source.result.detail!.table.rowCount,
    ...(await looks[tab as Tab](source)),
  }
}
