// What a program takes is checked by these. What it hands in is written out as a literal, which fails when a field is gone.

/** Compiles only if `Today` has every field of `Released`, the optional ones too, each with a type that fits. */
export type Has<Today extends Released & Record<Exclude<keyof Released, keyof Today>, "is gone">, Released> = Today;

/** Compiles only if the union `Today` still has every member of `Released`. */
export type Includes<Today, Released extends Today> = Released;

/** Compiles only if the value has this type. */
export declare function is<Type>(value: Type): void;
