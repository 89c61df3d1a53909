// What a query may be made of. Anything that is not listed is refused, also what a later Postgres adds.
const set = (names: string): ReadonlySet<string> => new Set(names.trim().split(/\s+/));

/** Kinds of node in Postgres's parse tree. */
export const NODES = set(`
  SelectStmt ResTarget CommonTableExpr RangeVar RangeSubselect RangeFunction JoinExpr SortBy WindowDef GroupingSet
  GroupingFunc ColumnRef A_Star A_Const A_Expr A_ArrayExpr A_Indirection A_Indices BoolExpr BooleanTest NullTest CaseExpr
  CaseWhen CoalesceExpr MinMaxExpr RowExpr SubLink TypeCast CollateClause FuncCall NamedArgExpr SQLValueFunction List
  String Integer Float Boolean`);

/** None reads a table, a file or a setting, runs SQL from a string, waits, locks, or makes text of any length. */
export const FUNCTIONS = set(`
  count sum avg min max bool_and bool_or every any_value string_agg array_agg mode percentile_cont percentile_disc stddev
  stddev_pop stddev_samp variance var_pop var_samp corr covar_pop covar_samp regr_slope regr_intercept regr_r2 regr_count

  row_number rank dense_rank percent_rank cume_dist ntile lag lead first_value last_value nth_value

  abs sign round trunc ceil ceiling floor mod div power pow sqrt cbrt exp ln log log10 pi degrees radians sin cos tan
  asin acos atan atan2 width_bucket num_nulls num_nonnulls

  lower upper initcap length char_length character_length btrim ltrim rtrim left right substr substring position strpos
  starts_with split_part replace translate reverse concat concat_ws overlay to_char to_number like_escape
  similar_to_escape regexp_replace regexp_match regexp_matches regexp_like regexp_count regexp_substr
  regexp_split_to_array regexp_split_to_table string_to_array string_to_table

  extract date_part date_trunc date_bin date age now make_date make_time make_timestamp make_interval to_date
  to_timestamp justify_days justify_hours justify_interval timezone overlaps

  unnest generate_series array_length cardinality array_position array_to_string`);

/** As the parser spells them. A cast to `regclass` and its kin would look a name up in the catalog. */
export const TYPES = set(`
  int2 int4 int8 numeric float4 float8 bool text varchar date time timestamp timestamptz interval`);

/** `current_date` and its kin, but not `current_user`. */
export const CLOCKS = /^SVFOP_(CURRENT_|LOCAL)(DATE|TIME|TIMESTAMP)(_N)?$/;
