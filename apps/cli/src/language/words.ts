const words = (text: string): readonly string[] => text.trim().split(/\s+/);

export const KEYWORDS = words(`
  ALL ALTER AND ANY AS ASC BY CALL CASE CONSTRAINT CONSTRAINTS CONTAINS CREATE DELETE DESC DETACH DISTINCT DROP
  ELSE END ENDS EXISTS EXPLAIN FALSE FOR FOREACH IF IN INDEX INDEXES IS LIMIT MATCH MERGE NOT NULL ON OPTIONAL OR
  ORDER PROFILE REMOVE REQUIRE RETURN SET SHORTEST SHOW SKIP STARTS THEN TRUE UNION UNIQUE UNWIND WHEN WHERE WITH
  XOR YIELD`);

/** The functions that people type most. */
export const FUNCTIONS = words(`
  abs allShortestPaths avg coalesce collect count date datetime duration endNode head id keys labels last length
  max min nodes point properties range reduce relationships replace reverse round shortestPath size split
  startNode substring sum tail toFloat toInteger toLower toString toUpper trim type`);

export const STEPS = words(`
  E V addE addV aggregate and as both bothE by cap choose coalesce constant count dedup drop elementMap emit
  filter fold from group groupCount has hasId hasLabel hasNot id in inE inV inject is label limit local max mean
  mergeE mergeV min not optional or order otherV out outE outV path project properties property range repeat
  select simplePath skip sum tail times to toList tree unfold union until valueMap values where`);
