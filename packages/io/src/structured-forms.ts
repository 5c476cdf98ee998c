import type { StructuredType, ValueType } from '@edgewise/core/internal';

interface Forms {
  /** Its type in GraphSON, if it has one whatever its value. The content is the value's text. */
  readonly graphSon: string | undefined;
  /** How openCypher writes one: as a call of the function that has its type's name, or as its text alone. */
  readonly cypher: 'call' | 'text' | undefined;
}

/** What file formats have for each structured type. CSV and GraphML need nothing but its name and its text. */
const STRUCTURED_FORMS: Readonly<Record<StructuredType, Forms>> = {
  date: { graphSon: 'gx:LocalDate', cypher: 'call' },
  time: { graphSon: 'gx:OffsetTime', cypher: 'call' },
  localtime: { graphSon: 'gx:LocalTime', cypher: 'call' },
  localdatetime: { graphSon: 'gx:LocalDateTime', cypher: 'call' },
  datetime: { graphSon: undefined, cypher: 'call' },
  duration: { graphSon: undefined, cypher: 'call' },
  point: { graphSon: undefined, cypher: 'text' },
  uuid: { graphSon: 'g:UUID', cypher: undefined },
};

export function formsOf(type: ValueType): Forms | undefined {
  return (STRUCTURED_FORMS as Partial<Record<ValueType, Forms>>)[type];
}
