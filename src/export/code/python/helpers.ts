// The functions that an exported script may define before its steps. It gets only those that it calls.

export const helpers = {
  read_table: String.raw`def read_table(path, labels=(), dates=()):
    """Reads CSV or Parquet. Columns that are not named hold numbers."""
    if str(path).endswith(".parquet"):
        return pd.read_parquet(path)
    # Coppice puts an apostrophe before text that a spreadsheet would run as a formula.
    guard = re.compile(r"^'(?=\s*[-=+@＝＋－＠\t\r])")
    names = [guard.sub("", name) for name in pd.read_csv(path, nrows=0)]
    table = pd.read_csv(
        path,
        header=0,
        names=names,
        dtype={name: object if name in [*labels, *dates] else float for name in names},
        keep_default_na=False,
        na_values={name: [""] if name in labels else ["", "NA", "NaN"] for name in names},
        float_precision="round_trip",
    )
    for name in labels:
        table[name] = table[name].map(lambda text: guard.sub("", text), na_action="ignore")
    for name in dates:
        table[name] = pd.to_datetime(table[name].map(pd.Timestamp), utc=True).dt.tz_localize(None)
    return table`,

  Shuffler: `class Shuffler:
    """Coppice's random numbers (sfc32), so that splits and folds hold the notebook's own rows."""

    def __init__(self):
        self.state = SEED % 2**32, SEED // 2**32 % 2**32, 0x9E3779B9, 1
        for _ in range(15):
            self.bits()

    def bits(self):
        a, b, c, count = self.state
        drawn = (a + b + count) % 2**32
        self.state = b ^ b >> 9, c * 9 % 2**32, ((c << 21 | c >> 11) + drawn) % 2**32, count + 1
        return drawn

    def shuffled(self, items):
        items = list(items)
        for last in range(len(items) - 1, 0, -1):
            other = int(((self.bits() >> 5) * 2**26 + (self.bits() >> 6)) / 2**53 * (last + 1))
            items[last], items[other] = items[other], items[last]
        return np.array(items, int)`,

  split_rows: `def split_rows(table, test_size, classes=None):
    """As train_test_split, with Coppice's choice of rows."""
    shuffler, total = Shuffler(), len(table)
    groups = np.zeros(total, int) if classes is None else pd.Categorical(classes).codes + np.int64(1)
    held = int(np.ceil(test_size * total))
    wanted, left_over = np.divmod(np.bincount(groups) * held, total)
    queue = sorted(shuffler.shuffled(range(len(wanted))), key=lambda group: -left_over[group])
    wanted[queue[: held - wanted.sum()]] += 1
    order, is_held = shuffler.shuffled(range(total)), np.zeros(total, bool)
    for group, count in enumerate(wanted):
        is_held[order[groups[order] == group][:count]] = True
    return table[~is_held], table[is_held]`,

  shuffled_folds: `def shuffled_folds(table, folds, classes=None, repeats=1):
    """As a shuffled KFold, or StratifiedKFold, with Coppice's choice of rows."""
    shuffler, made = Shuffler(), []
    codes = np.zeros(len(table), int) if classes is None else pd.factorize(table[classes])[0]
    for _ in range(repeats):
        fold_of, dealt = np.zeros(len(table), int), 0
        for code, size in enumerate(np.bincount(codes)):
            fold_of[codes == code] = shuffler.shuffled(np.sort((dealt + np.arange(size)) % folds))
            dealt += size
        made += PredefinedSplit(fold_of).split()
    return made`,

  group_folds: `def group_folds(table, folds, groups, shuffle=True, repeats=1):
    """As GroupKFold, with Coppice's choice of groups."""
    shuffler, made = Shuffler(), []
    codes = pd.factorize(table[groups], sort=True, use_na_sentinel=False)[0]
    sizes = np.bincount(codes)
    for _ in range(repeats):
        loads, fold_of = np.zeros(folds), np.zeros(len(sizes), int)
        largest_first = np.argsort(sizes, kind="stable")[::-1]
        for group in shuffler.shuffled(range(len(sizes))) if shuffle else largest_first:
            fold_of[group] = loads.argmin()
            loads[fold_of[group]] += sizes[group]
        made += PredefinedSplit(fold_of[codes]).split()
    return made`,

  time_folds: `def time_folds(table, folds, time=None, gap=0):
    """As TimeSeriesSplit, in the order of a column. A row of the same moment is not an earlier one."""
    times = pd.Series(np.arange(len(table)) if time is None else table[time].to_numpy())
    times = times.dropna().sort_values(kind="stable")
    return [
        (times.index[train][times.iloc[train] < times.iloc[test[0]]], times.index[test])
        for train, test in TimeSeriesSplit(folds, gap=gap).split(times)
    ]`,

  dates_as_numbers: `def dates_as_numbers(table):
    """A model sees a date as the milliseconds since 1970."""
    start, unit = pd.Timestamp(0), pd.Timedelta(milliseconds=1)
    return table.apply(lambda column: (column - start) / unit if column.dtype.kind == "M" else column)`,

  as_documents: `def as_documents(column):
    return column.fillna("")`,

  with_columns: `def with_columns(table, names, values):
    """Adds columns. Any that had those names are kept as name_before."""
    table = table.rename(columns={name: f"{name}_before" for name in names})
    return pd.concat([table, pd.DataFrame(values, table.index, names)], axis=1)`,

  choose: `def choose(is_true, is_false, if_true, if_false):
    """Missing where the test is neither true nor false."""
    unknown = pd.Series(np.nan, is_true.index, object)
    return unknown.mask(is_true, if_true).mask(is_false, if_false).infer_objects()`,
}

export type HelperName = keyof typeof helpers

/** What the helpers import from scikit-learn. */
export const helperImports = ['PredefinedSplit', 'TimeSeriesSplit']
