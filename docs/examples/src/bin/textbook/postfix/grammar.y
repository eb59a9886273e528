/* A translation scheme. Recursive descent cannot follow left recursion, so pargen turns it into loops;
   the actions still run in the order of the rules as they stand here. */
%method ll1
%parse-param { words: &mut Vec<String> }

%token <i64> Number "number"
%token <&'input str> Name "name"

%%
expr: expr '+' term       { words.push("+".into()); }
    | expr '-' term       { words.push("-".into()); }
    | term
    ;
term: term '*' factor     { words.push("*".into()); }
    | term '/' factor     { words.push("/".into()); }
    | factor
    ;
factor: Number            { words.push($1.to_string()); }
    | Name                { words.push($1.to_string()); }
    | '(' expr ')'
    ;
