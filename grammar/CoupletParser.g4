// The shape of a spec. docs/language.md is the manual.
parser grammar CoupletParser;

options { tokenVocab = CoupletLexer; }

spec
  : ( ( importDecl | typeDecl | constDecl | assumeDecl | funDecl | distDecl | lemmaDecl | programDecl | couplingDecl
      | claimDecl | corollaryDecl
      ) ';'*
    )* EOF
  ;

// A term, a type or a distribution on its own, as in a certificate or after `--set`.
loneExpr : expr EOF;
loneType : typeExpr EOF;
loneDistribution : distribution EOF;

// Declarations

importDecl : IMPORT (STRING | name);
typeDecl : 'type' name (EQUAL '|'? name ('|' name)*)?;
constDecl : 'const' name (',' name)* parameters? ':' typeExpr ('where' expr)?;
assumeDecl : 'assume' (name ':')? expr;
funDecl : 'fun' name parameters? ':' typeExpr EQUAL expr;
distDecl : 'dist' name parameters? ':' typeExpr (EQUAL distribution)?;
lemmaDecl : 'lemma' name generals? ':' expr ('by' 'easycrypt' STRING | ('induction' name | reasons)? steps?);
corollaryDecl : COROLLARY name generals? ':' expr precondition* ('induction' name | reasons)? steps?;
programDecl : 'program' name parameters? block 'return' expr;
couplingDecl : 'coupling' name parameters? ':' name TILDE name (clause ';'*)* 'end';
claimDecl : CLAIM name parameters? ':' name (clause ';'*)* 'end';

parameters : '(' (typedNames (',' typedNames)*)? ')';
typedNames : name (',' name)* ':' typeExpr;
typeExpr : typeFactor (TIMES typeFactor)*;
typeFactor : (name | '(' typeExpr ')') ('list' | 'array')*;

// Proofs in steps

generals : '(' (general (',' general)*)? ')';
general : name parameters ':' typeExpr | typedNames;
reasons : 'by' item (',' item)*;
item : 'induction' expr | name ('(' (given (',' given)*)? ')')? | 'summed' name ('(' (given (',' given)*)? ')')?;
given : lambda | expr;
steps : 'proof' stepList 'end';
stepList : ';'* ((haveStep | letStep | takeStep | casesStep) ';'*)*;
haveStep : 'have' (name generals? ':')? expr (reasons (link reasons?)*)? steps?;
link : (EQUAL | UNEQUAL | '<' | AT_MOST | '>' | AT_LEAST) expr;
letStep : 'let' pattern EQUAL expr;
takeStep : 'take' typedNames 'where' expr reasons? steps?;
casesStep : 'if' expr 'then' stepList ('else' CHAINED_IF expr 'then' stepList)* ('else' stepList)? 'fi';

// Programs

block : ';'* ((assignment | draw | counting | conditional | whileLoop | forLoop | 'skip') ';'*)*;
// `=` is read here so that the front end can name the slip.
assignment
  : (target (',' target)* | OPEN_TARGETS target (',' target)* ')') (ASSIGN | LESS MINUS | EQUAL) expr (',' expr)*
  ;
draw : (name ':')? target SAMPLE distribution;
counting : target (INCREMENT | DECREMENT);
target : name ('[' expr ']')*;
conditional : 'if' expr 'then' block ('else' CHAINED_IF expr 'then' block)* ('else' block)? 'fi';
whileLoop : (name ':')? 'while' expr 'do' ':'? block 'end';
forLoop : (name ':')? FOR target ('in' | ELEMENT) range 'do' ':'? block 'end';

distribution : coin | range | weights | cells | weighting | application;
cells : EACH name ('in' | ELEMENT) range ':' distribution;
weighting : WEIGHTED name ('in' | ELEMENT) distribution 'by' expr;
coin : '{' INTEGER ',' INTEGER '}';
range : '[' expr ('..' | ',') expr ']';
weights : 'table' '{' row ((';' | ',') row)* (';' | ',')? '}';
row : expr ':' expr;
application : name arguments?;
arguments : '(' (expr (',' expr)*)? ')';

// Couplings

clause
  : precondition | postcondition | conclusion | invariantHint | variantHint | potentialHint | contractsHint | boundHint
  | splitHint | drawHint | viaHint | advanceHint | unrollHint | nestHint | lawHint | pathHint | showHint
  | roundsHint | staysHint | movesHint | reverseHint | eventHint | outputHint | unlessHint | deferHint
  ;
precondition : 'requires' expr (SAMPLE distribution)?;
postcondition : 'ensures' expr;
// `tv(...)`, `same(...)`, `Pr[...]` and `E[...]` have the shape of expressions.
conclusion : 'conclude' expr ('dominates' expr | SAMPLE distribution | BOUNDED_BY lambda)?;
invariantHint : 'invariant' place? expr (SAMPLE distribution)?;
reverseHint : 'reverse' name (ASSIGN expr | SAMPLE distribution);
eventHint : 'event' lambda;
outputHint : FOR_EACH NAME NAME name;
unlessHint : 'unless' expr;
deferHint : 'defer' name sideTag? 'as' name;
variantHint : 'variant' place? expr ('up' 'to' expr ('by' expr)? | 'without' 'bound' ('by' lambda)?)?;
roundsHint : 'rounds' place? expr;
staysHint : 'stays' 'within' expr;
movesHint : 'moves' 'by' expr;
potentialHint : 'potential' place? (expr | lambda) ('every' INTEGER 'rounds')?;
contractsHint : 'contracts' place? expr 'by' expr;
boundHint : 'bound' place? (expr | lambda);
place : 'at' name (sideTag | TILDE name)? ':';
splitHint : 'split' name sideTag 'at' expr 'as' name ',' name;
advanceHint : 'advance' place? name 'when' expr;
unrollHint : 'unroll' name sideTag?;
nestHint : 'nest' name sideTag 'in' name 'by' expr 'as' name;
lawHint : 'law' place? name SAMPLE distribution;
pathHint : 'path' 'over' name (range ('at' name)?)? ('weight' expr)? 'by' expr;
drawHint : 'couple' group (TILDE group)? ('when' expr)? 'by' strategy;
group : name | '(' name (',' name)* ')';
showHint : 'show' code ('at' name)? reasons? steps?;
code : name (MINUS (name | 'end'))*;
viaHint : 'via' application ('by' name)? ',' name;

strategy
  : ('if' | CHAINED_IF) expr 'then' strategy 'else' strategy
  | 'let' pattern EQUAL expr 'in' strategy
  | lambda ('inverse' lambda)?
  | 'inverse' lambda
  | weights
  | '(' strategy ')'
  | name
  ;
lambda : 'fun' pattern (ARROW | IMPLIES) expr;

// Expressions, from the tightest to the loosest

expr
  : (application | constant | agreement | parenthesised | listLiteral | arrayLiteral | matching | series | chance
    | measure | distance | variation)
  | expr (sideTag | PROJECTION | subscript)
  | <assoc = right> expr CARET expr
  | MINUS expr
  | expr (TIMES | '/' | 'div' | 'mod') expr
  | expr ('+' | MINUS) expr
  | <assoc = right> expr CONS expr
  | expr (EQUAL | UNEQUAL | '<' | AT_MOST | '>' | AT_LEAST) expr
  | NOT expr
  | expr AND expr
  | expr (OR | XOR) expr
  | <assoc = right> expr IMPLIES expr
  | expr IFF expr
  | <assoc = right> expr '?' expr ':' expr
  | ('if' | CHAINED_IF) expr 'then' expr 'else' expr
  | 'let' pattern EQUAL expr 'in' expr
  | (FORALL | EXISTS) binder ',' expr
  ;

constant : INTEGER | DECIMAL | 'true' | 'false';
agreement : EQUAL '{' name (',' name)* '}';
parenthesised : '(' expr ((',' expr)+ | ':' typeExpr)? ')';
listLiteral : '[' (expr ((',' | ';') expr)*)? ']';
arrayLiteral : '{' (row (',' row)*)? '}';
matching : 'match' expr 'with' '|'? arm ('|' arm)* 'end';
series : SERIES '(' name (('in' | ELEMENT) range | ':' typeExpr) ',' expr ')';
variation : VARIATION '(' (distribution | expr) ',' distribution ')';
chance : CHANCE '(' pattern SAMPLE distribution ',' expr ')';
measure : MEASURE '[' run ']';
distance : DISTANCE '(' run ',' run ')';
run : application ':' expr;
arm : ('[' ']' | pattern (CONS pattern)?) (ARROW | IMPLIES) expr;
pattern : name | '(' pattern (',' pattern)* ')';
sideTag : '{' INTEGER '}';
subscript : '[' expr (ASSIGN expr)? ']';
binder : name+ (':' typeExpr | ('in' | ELEMENT) range);

name
  : NAME | 'where' | 'by' | 'induction' | 'requires' | 'ensures' | 'conclude' | 'dominates' | 'invariant'
  | 'variant' | 'split' | 'couple' | 'via' | 'at' | 'as' | 'inverse' | 'table' | 'list' | 'array'
  | 'potential' | 'contracts' | 'bound' | 'up' | 'to' | 'advance' | 'when' | 'unroll' | 'nest' | 'law'
  | 'path' | 'over' | 'proof' | 'have' | 'take' | 'show' | 'easycrypt' | 'rounds' | 'without' | 'stays' | 'within'
  | 'moves' | 'every' | 'reverse' | 'event' | 'weight' | 'unless' | 'defer' | 'summed'
  ;
