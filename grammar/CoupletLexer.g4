// The words and symbols of a spec. docs/language.md is the manual.
lexer grammar CoupletLexer;

// The front end marks these: an `if` on the same line as the `else` before it; the name `claim` where it opens a
// declaration; `corollary` and `import` likewise; `count`, `sum`, `product`, `least` or `array` before an index and its
// range; `for`, `each` or `weighted` before a name and `in`; `chance` before a draw; the bracket that opens the targets of
// an assignment; `Pr`, `E` or `tv` before the run of a program; `tv` before a distribution that is no expression;
// `for` before `each output` and a name; and `<=` before the `fun` of a function.
tokens {
  CHAINED_IF, CLAIM, SERIES, IMPORT, FOR, CHANCE, OPEN_TARGETS, COROLLARY, MEASURE, DISTANCE, EACH, WEIGHTED, VARIATION,
  FOR_EACH, BOUNDED_BY
}

// Reserved words.
TYPE : 'type';
CONST : 'const';
ASSUME : 'assume';
FUN : 'fun';
DIST : 'dist';
LEMMA : 'lemma';
PROGRAM : 'program';
COUPLING : 'coupling';
IF : 'if';
THEN : 'then';
ELSE : 'else';
FI : 'fi';
WHILE : 'while';
DO : 'do';
END : 'end';
RETURN : 'return';
SKIP_WORD : 'skip';
LET : 'let';
IN : 'in';
MATCH : 'match';
WITH : 'with';
TRUE_WORD : 'true';
FALSE_WORD : 'false';
DIV : 'div';
MOD : 'mod';
XOR : 'xor' | '⊕';
FORALL : 'forall' | '∀';
EXISTS : 'exists' | '∃';
AND : 'and' | '/\\' | '&&' | '∧';
OR : 'or' | '\\/' | '||' | '∨';
NOT : 'not' | '!' | '¬';

// Words with a meaning in one place, which stay usable as names.
WHERE : 'where';
BY : 'by';
INDUCTION : 'induction';
REQUIRES : 'requires';
ENSURES : 'ensures';
CONCLUDE : 'conclude';
DOMINATES : 'dominates';
INVARIANT : 'invariant';
VARIANT : 'variant';
POTENTIAL : 'potential';
CONTRACTS : 'contracts';
BOUND : 'bound';
SPLIT : 'split';
COUPLE : 'couple';
VIA : 'via';
UP : 'up';
TO : 'to';
ADVANCE : 'advance';
WHEN : 'when';
UNROLL : 'unroll';
NEST : 'nest';
LAW : 'law';
PATH : 'path';
OVER : 'over';
AT : 'at';
AS : 'as';
INVERSE : 'inverse';
PROOF : 'proof';
HAVE : 'have';
TAKE : 'take';
SHOW : 'show';
EASYCRYPT : 'easycrypt';
ROUNDS : 'rounds';
WITHOUT : 'without';
STAYS : 'stays';
WITHIN : 'within';
MOVES : 'moves';
EVERY : 'every';
REVERSE : 'reverse';
EVENT : 'event';
WEIGHT : 'weight';
UNLESS : 'unless';
DEFER : 'defer';
SUMMED : 'summed';
TABLE : 'table';
LIST : 'list';
ARRAY : 'array';

IFF : '<=>' | '⇔' | '⟺';
IMPLIES : '=>' | '⇒' | '⟹';
EQUAL : '=' | '==';
UNEQUAL : '!=' | '<>' | '≠';
AT_MOST : '<=' | '≤' | '⩽';
AT_LEAST : '>=' | '≥' | '⩾';
LESS : '<';
GREATER : '>';
ASSIGN : ':=' | '←' | '≔';
SAMPLE : '~~' | '<$' | '∼∼' | '←$' | '$←';
INCREMENT : '++';
DECREMENT : '--' | '−−';
ARROW : '->' | '→' | '↦';
CONS : '::' | '∷';
PLUS : '+';
MINUS : '-' | '−' | '–';
TIMES : '*' | '·' | '⋅' | '×' | '∗';
SLASH : '/';
CARET : '^';
TILDE : '~' | '∼';
ELEMENT : '∈';
QUESTION : '?';
COLON : ':';
SEMICOLON : ';';
COMMA : ',';
BAR : '|';
DOTS : '..';
OPEN : '(';
CLOSE : ')';
OPEN_SQUARE : '[';
CLOSE_SQUARE : ']';
OPEN_CURLY : '{';
CLOSE_CURLY : '}';

PROJECTION : '.' DIGIT+;
DECIMAL : DIGIT+ '.' DIGIT+;
INTEGER : DIGIT+;
NAME : LETTER (LETTER | DIGIT | '\'' | [\u2080-\u209C])*;

STRING : '"' ~["\n]* '"';

fragment DIGIT : [0-9];
// Wider than Unicode's letters, whose table would slow every start. The front end checks the rest.
fragment LETTER : [a-zA-Z_\u00B5\u00C0-\u00D6\u00D8-\u1FFF\u2100-\u214F\u2C00-\uD7FF\uF900-\uFEFF\u{10000}-\u{10FFFF}];

SPACE : [ \t\n]+ -> skip;
LINE_COMMENT : '//' ~'\n'* -> skip;
OPEN_COMMENT : '(*' -> pushMode(COMMENT), channel(HIDDEN);
STRAY : .;

mode COMMENT;
OPEN_INNER_COMMENT : '(*' -> pushMode(COMMENT), skip;
CLOSE_COMMENT : '*)' -> popMode, skip;
COMMENT_TEXT : (~[(*]+ | .) -> skip;
