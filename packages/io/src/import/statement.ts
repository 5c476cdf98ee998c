import type { GraphWriter, ExecutionScope } from '@edgewise/core/internal';

/** A write that stays open between calls, for readers that push their rows rather than being asked. */
export interface Statement {
  readonly writer: GraphWriter;
  /** Checks the constraints and keeps the writes. On a graph, that commits them. */
  finish(): Promise<void>;
  /** Undoes the writes. */
  abandon(): Promise<void>;
}

export function openStatement(
  scope: ExecutionScope,
  control: Parameters<ExecutionScope['write']>[1],
): Promise<Statement> {
  return new Promise((opened, refused) => {
    const ended: Promise<void> = scope.write(
      (writer) =>
        new Promise<void>((keep, undo) => {
          opened({
            writer,
            finish: () => {
              keep();
              return ended;
            },
            abandon: () => {
              undo(new Error('Abandoned'));
              return ended.catch(() => undefined);
            },
          });
        }),
      control,
    );
    ended.catch(refused);
  });
}
