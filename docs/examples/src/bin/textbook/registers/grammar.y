/* The best order of evaluation depends on what comes later, so this parser only builds a tree. */
%method ll1
%parse-param { tree: &mut Tree<'input> }

%token <i64> Number "number"
%token <&'input str> Name "name"
%type <NodeId> expr term factor

%%
expr: expr '+' term       { tree.add(Node::Apply(Operator::Add, $1, $3), @2.start) }
    | expr '-' term       { tree.add(Node::Apply(Operator::Sub, $1, $3), @2.start) }
    | term
    ;
term: term '*' factor     { tree.add(Node::Apply(Operator::Mul, $1, $3), @2.start) }
    | term '/' factor     { tree.add(Node::Apply(Operator::Div, $1, $3), @2.start) }
    | factor
    ;
factor: Number            { tree.add(Node::Leaf(Operand::Constant($1)), @1.start) }
    | Name                { tree.add(Node::Leaf(Operand::Variable($1)), @1.start) }
    | '(' expr ')'
    ;
