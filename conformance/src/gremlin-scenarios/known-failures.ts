/** The scenarios in scope that Edgewise does not pass on any backend, by reason. */
export const KNOWN_FAILURES: readonly { readonly reason: string; readonly scenarios: readonly string[] }[] = [
  {
    reason: 'A set is stored as a list',
    scenarios: [
      'g_V_valuesXsetX_isXtypeOfXGType_SETXX',
      'g_V_hasXset_typeOfXGType_SETXX_valuesXnameX',
      'g_V_valuesXsetX_isXtypeOfXGType_SETXX_unfold',
      'g_V_valuesXsetX_isXtypeOfXGType_SETXX_countXlocalX',
      'g_V_valuesXsetX_isXtypeOfXGType_SETXX_whereXcountXlocalX_isXeqX3XXX',
      'g_V_valuesXsetX_isXtypeOfXGType_SETXX_unfold_limitX2X',
    ],
  },
  {
    reason: 'There is one type of integer, of 64 bits',
    scenarios: [
      'g_V_valuesXageX_isXtypeOfXGType_BIGINTXX',
      'g_V_valuesXageX_isXtypeOfXGType_BYTEXX',
      'g_V_valuesXageX_isXtypeOfXGType_SHORTXX',
      'g_withSackXBigInteger_TEN_powX1000X_assignX_V_localXoutXknowsX_barrierXnormSackXX_inXknowsX_barrier_sack',
    ],
  },
  {
    reason: 'A seed gives other samples and shuffles than in TinkerPop',
    scenarios: [
      'g_withStrategiesXSeedStrategyX_V_group_byXlabelX_byXbothE_weight_order_sampleX2X_foldXunfold',
      'g_withStrategiesXSeedStrategyX_V_group_byXlabelX_byXbothE_weight_order_fold_sampleXlocal_5XXunfold',
      'g_V_playlist_paths',
    ],
  },
  {
    reason: 'The edges of a vertex come by label and other end, not in the order in which they were added',
    scenarios: ['g_VX1_2_3X_repeatXboth_barrierX_emit_timesX2X_path'],
  },
  {
    reason: 'Infix `and()` and `or()` cannot be switched off',
    scenarios: [
      'g_withoutStrategiesXConnectiveStrategyX_V_hasXname_markoX_or_whereXinXknowsX_hasXname_markoXX',
    ],
  },
  {
    reason: 'Edgewise also finds the six shortest paths of three edges, which the expected answer lacks',
    scenarios: ['g_V_shortestpath'],
  },
];
