// In place of d3-time-format, which would weigh on the first screen.
const twoDigits = (count: number) => String(count).padStart(2, '0')

/** Names a tick by the finest unit that it does not begin. */
export function dateLabel(date: Date): string {
  const named = (part: Intl.DateTimeFormatOptions) => date.toLocaleString('en', { ...part, timeZone: 'UTC' })
  const [hour, day] = [twoDigits(date.getUTCHours() % 12 || 12), twoDigits(date.getUTCDate())]
  if (date.getUTCMilliseconds()) return `.${String(date.getUTCMilliseconds()).padStart(3, '0')}`
  if (date.getUTCSeconds()) return `:${twoDigits(date.getUTCSeconds())}`
  if (date.getUTCMinutes()) return `${hour}:${twoDigits(date.getUTCMinutes())}`
  if (date.getUTCHours()) return `${hour} ${date.getUTCHours() < 12 ? 'AM' : 'PM'}`
  if (date.getUTCDate() > 1)
    return `${named(date.getUTCDay() ? { weekday: 'short' } : { month: 'short' })} ${day}`
  return date.getUTCMonth() ? named({ month: 'long' }) : String(date.getUTCFullYear()).padStart(4, '0')
}
