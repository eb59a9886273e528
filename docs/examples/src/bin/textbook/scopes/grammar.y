/* The action in the middle of `block` runs before anything inside the block is parsed. */
%method ll1
%parse-param { tables: &mut SymbolTables<'input, &'input str> }
%parse-param { words: &mut Vec<String> }
%define api.error {Fault}

%token <&'input str> Type "type" Name "name"

%%
block: '{'                          { tables.open(); words.push("{".into()); }
       declaration* statement* '}'  { tables.close(); words.push("}".into()); }
     ;
declaration: Type Name ';'          { tables.declare($Name, $Type, @Name.start)?; } ;
statement: block
     | Name ';'                     { words.push(format!("{}:{};", $Name, tables.find($Name, @Name.start)?)); }
     ;
