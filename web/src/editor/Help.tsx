// What the field in focus means, in the words of the server's own schema.
import { useResource } from "../api/resource";

interface Schema {
  $ref?: string;
  $defs?: Record<string, Schema>;
  description?: string;
  properties?: Record<string, Schema>;
  items?: Schema;
  oneOf?: Schema[];
}

/** Every schema that may apply at a path. */
function schemasAt(root: Schema, path: string[]): Schema[] {
  const expand = (schema?: Schema): Schema[] => {
    if (!schema) return [];
    const referred = root.$defs?.[schema.$ref?.split("/").at(-1) ?? ""];
    return [schema, ...[referred, ...(schema.oneOf ?? [])].flatMap(expand)];
  };
  return path.reduce(
    (schemas, key) => schemas.flatMap((s) => expand(s.properties?.[key] ?? s.items)),
    [root],
  );
}

export function Help({ pointer }: { pointer?: string }) {
  const { data } = useResource<Schema>("/schema");
  const path = pointer?.split("/").slice(1);
  const help = data && path && schemasAt(data, path).find((s) => s.description)?.description;
  return (
    <p class="help muted">
      {path && <code>{path.join(".")} </code>}
      {path ? help : "Select a field to see what it means."}
    </p>
  );
}
