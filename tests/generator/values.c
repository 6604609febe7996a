// The rules for expressions. Each gives text that can stand as an operand.
#include "grammar.h"

static const Rule simple_ints[] = {
    {8, 0, "@var:int"},
    {4, 0, "@var:count"},
    {4, 0, "[[0 1 1 2 3 4 5 7 8 10 16 31 32 100 255 1000 (-1) (-2) (-7)]]"},
    {1, 0, "[[46341 65535 65536 1073741824 2147483600 2147483647 (-2147483647) (-2147483648)]]"},
    {0},
};

static const Rule ints[] = {
    {4, 0, "@simple_int"},
    {10, 0, "(@int [[+ + - *]] @int)"},
    {6, 0, "(@int [[& | ^ << >> >>>]] @int)"},
    {3, 0, "(@int [[<< >> >>> &]] [[0 1 3 16 31 32]])"},
    {4, 0, "(@int % [[2 3 8 10 1000 65536 1000003 2147483647 4294967296 (-4)]])"},
    {1, 0, "(@int % (@int | 1))"},
    {2, 0, "([[- ~]]@int)"},
    {2, 0, "(@number [[| >>> >>]] 0)"},
    {2, 0, "(@int * [[16807 1103515245 4294967296]] % [[2147483647 1000000007 4294967296]])"},
    {3, 0, "math.floor(@int / [[2 3 10 256 4294967296 (-3)]])"},
    {1, 0, "math.[[floor ceil round trunc]](@number)"},
    {2, 0, "math.[[min max imul]](@int, @int)"},
    {1, 0, "math.abs(@int)"},
    {1, 0, "math.pow(@int, [[2 2 3]])"},
    {3, 0, "(@bool ? @int : @int)"},
    {2, 0, "(@late ? @edge : @int)"},
    {1, 0, "(@var:int = @stored_int)"},
    {1, 0, "(@var:count + [[2147483600 2147483640 -2147483700]])"},
    {2, 0, "len(@var:[[array string object table]])"},
    {1, 0, "(len(@var:string) > 0 ? @1.codeAt(@var:count % len(@1)) : 0)"},
    {1, 0, "@string.[[indexOf lastIndexOf]](@simple_string)"},
    {1, 0, "@array.indexOf(@number)"},
    {0},
};

// What is kept in a variable is mostly cut down first, or all would soon be Infinity or NaN.
static const Rule stored_ints[] = {
    {4, 0, "@int | 0"},
    {3, 0, "@int % [[1009 65536 1000003 9007199254740881]]"},
    {2, 0, "@int & [[15 1023 0xFFFFFF]]"},
    {1, 0, "@int"},
    {0},
};

static const Rule simple_numbers[] = {
    {6, 0, "@var:number"},
    {3, 0, "@simple_int"},
    {2, 0, "[[0.5 0.1 1.5 2.25 1e-3 1e9 (-0.75) math.pi]]"},
    {0},
};

static const Rule numbers[] = {
    {4, 0, "@simple_number"},
    {5, 0, "@int"},
    {10, 0, "(@number [[+ + - - * * / %]] @number)"},
    {2, 0, "(@int / [[1 2 4 3 (-1)]])"},
    {1, 0, "(-@number)"},
    {2, 0, "math.[[abs floor ceil round trunc sin cos]](@number)"},
    {1, 0, "math.sqrt(math.abs(@number))"},
    {1, 0, "math.pow(@number, [[0 1 2 3 0.5 -1]])"},
    {1, 0, "math.[[min max atan2]](@number, @number)"},
    {1, 0, "math.[[min max]](@int, @number, @number)"},
    {2, 0, "(@bool ? @number : @number)"},
    {2, 0, "(@late ? @edge : @number)"},
    {1, 0, "(@var:number = tame(@number))"},
    {5, 0, "@var:array[@index % len(@1)]"},
    {1, 0, "fixed[@int & 7]"},
    {1, 0, "[@number, @number][@int & 1]"},
    {6, 0, "@holder.[[x y]]"},
    {1, 0, "@var:object[@bool ? \"x\" : \"y\"]"},
    {2, 0, "(@object.z ?? @number)"},
    {1, 0, "(@var:object.link ?? @1).x"},
    {2, 0, "(@var:table[@key] ?? @number)"},
    {1, 0, "(type(@var:any) == \"number\" ? @1 : @number)"},
    {1, 0, "(num(@string) ?? 0)"},
    {5, METHODS, "@shape.measure(@number)"},
    {1, METHODS, "@shape.[[measure grow]]()"},
    {1, METHODS, "@shape.grow(@number)"},
    {5, CALLS, "@function(@number)"},
    {6, CALLS, "@var:routine(@var:count, @number, @object)"},
    {1, LOOPS, "@array.reduce((@new:number, @new:number) => @in:callback@1 + @number, [[0 0.5]])"},
    {1, LOOPS, "(@array.find(@new:number => @in:callback@bool) ?? 0)"},
    {2, YIELD, "([[yield relay]](@number) ?? 0)"},
    {2, THROW, "@risk"},
    {0},
};

// Each of these fails once the loop is hot, or now and then.
static const Rule risks[] = {
    {2, 0, "((@late ? @any : @number) [[+ - * % & >>]] @number)"},
    {2, 0, "@var:array[@late ? @int : 0]"},
    {1, 0, "fixed[@var:count - [[0 0 1]]]"},
    {1, 0, "(@late ? nil : @holder).x"},
    {1, 0, "(@holder.z + 1)"},
    {1, 0, "((@late ? @any : true) ? 1 : 2)"},
    {1, 0, "math.floor(@late ? @any : 1.5)"},
    {1, CALLS, "(@late ? [[nil len math.pow]] : @function)(@number)"},
    {2, CALLS, "@var:routine(@var:count, @late ? @any : @number, @late ? [[nil fixed]] : @object)"},
    {0},
};

static const Rule bools[] = {
    {6, 0, "(@simple_int [[< <= > >= == !=]] @simple_int)"},
    {4, 0, "(@int [[< <= > >= == !=]] @int)"},
    {4, 0, "(@number [[< <= > >= == !=]] @number)"},
    {4, 0, "(@var:count % [[2 3 5 16]] == [[0 1]])"},
    {2, 0, "@late"},
    {2, 0, "@var:bool"},
    {4, 0, "(@bool [[&& || && || == !=]] @bool)"},
    {2, 0, "(!@bool)"},
    {2, 0, "(@string [[< <= > >= == !=]] @string)"},
    {2, 0, "(@any [[== !=]] @any)"},
    {1, 0, "(@holder [[== !=]] @holder)"},
    {2, 0, "(@holder is [[Base Derived Leaf Stranger]])"},
    {1, 0, "has(@object, \"z\")"},
    {1, 0, "has(@var:table, @key)"},
    {1, 0, "math.isNaN(@number)"},
    {1, 0, "@string.[[contains startsWith endsWith]](@simple_string)"},
    {1, LOOPS, "@array.[[some every]](@new:number => @in:callback@bool)"},
    {0},
};

static const Rule strings[] = {
    {4, 0, "@simple_string"},
    {4, 0, "(@string + @string)"},
    {2, 0, "\"${@number}:${@any}\""},
    {2, 0, "[[str type]](@any)"},
    {2, 0, "(len(@var:string) > 0 ? @1[@var:count % len(@1)] : \"\")"},
    {2, 0, "@string.slice(@int & 3, [[2 5 -1]])"},
    {1, 0, "@string.[[upper lower trim]]()"},
    {1, 0, "@string.replace(\"a\", \"é\")"},
    {1, 0, "chr([[48 97 945]] + (@int & 7))"},
    {2, 0, "(@bool ? @string : @string)"},
    {0},
};

// Arrays hold numbers, and at least one.
static const Rule arrays[] = {
    {8, 0, "@var:array"},
    {2, 0, "[@int, @int, @int]"},
    {2, 0, "[@number, @number]"},
    {1, 0, "array(1 + (@int & 7), @number)"},
    {1, 0, "@array.slice([[0 -2]])"},
    {1, 0, "@array.concat(@array).slice(-12)"},
    {1, 0, "(@bool ? @array : @array)"},
    {1, LOOPS, "@array.map(@new:number => @in:callback@number)"},
    {1, LOOPS, "@array.filter(@new:number => @in:callback@bool).concat([1])"},
    {0},
};

// Objects and shapes have the numbers x and y. Objects may have z and link too.
static const Rule objects[] = {
    {8, 0, "@var:object"},
    {1, 0, "origin"},
    {3, 0, "({x: @number, y: @int})"},
    {1, 0, "({y: @number, x: @number})"},
    {1, 0, "({x: @int, y: @int, z: @number})"},
    {1, 0, "({[[a b c d e]]: @any, x: @int, y: 0.5})"},
    {1, 0, "({x: @int, y: 1, link: @object})"},
    {2, 0, "(@bool ? @object : @object)"},
    {0},
};

static const Rule shapes[] = {
    {8, 0, "@var:shape"},
    {4, 0, "[[Base Derived Leaf Stranger]](@number, @int)"},
    {1, 0, "Base.of(@number)"},
    {3, 0, "crowd[@var:count % [[2 3 5]]]"},
    {1, 0, "@shape.plus(@holder)"},
    {2, 0, "(@bool ? @shape : @shape)"},
    {0},
};

// Functions take a number and give one.
static const Rule functions[] = {
    {6, 0, "@var:function"},
    {4, 0, "(@new:number => @in:closure@number)"},
    {1, 0, "((@new:number, @new:int = @simple_int) => @in:closure@number)"},
    {1, 0, "math.[[abs floor]]"},
    {2, 0, "@shape.[[measure shifted shifted]]"},
    {2, 0, "(@bool ? @function : @function)"},
    {0},
};

static const Rule anys[] = {
    {4, 0, "@var:any"},
    {3, 0, "@number"},
    {3, 0, "@string"},
    {1, 0, "@bool"},
    {2, 0, "nil"},
    {1, 0, "@var:array"},
    {2, 0, "(@bool ? @any : @any)"},
    {1, 0, "(@any ?? @any)"},
    {0},
};

const Symbol zr_value_symbols[] = {
    {"int", SYMBOL_OPERAND, ints},
    {"number", SYMBOL_OPERAND, numbers},
    {"bool", SYMBOL_OPERAND, bools},
    {"string", SYMBOL_OPERAND, strings},
    {"array", SYMBOL_OPERAND, arrays},
    {"object", SYMBOL_OPERAND, objects},
    {"shape", SYMBOL_OPERAND, shapes},
    {"function", SYMBOL_OPERAND, functions},
    {"any", SYMBOL_OPERAND, anys},
    {"simple_int", SYMBOL_PLAIN, simple_ints},
    {"stored_int", SYMBOL_PLAIN, stored_ints},
    {"simple_number", SYMBOL_PLAIN, simple_numbers},
    {"risk", SYMBOL_PLAIN, risks},
    {"stored_number", SYMBOL_PLAIN, RULES({2, 0, "tame(@number)"}, {2, 0, "@number"}, {1, 0, "@number % 1000"})},
    {"simple_string", SYMBOL_PLAIN, RULES({3, 0, "@var:string"}, {2, 0, "\"[[a b ab 12 1.5 é a😀b]]\""})},
    {"holder", SYMBOL_PLAIN, RULES({2, 0, "@object"}, {1, 0, "@shape"})},
    {"index", SYMBOL_PLAIN, RULES({2, 0, "@var:count"}, {1, 0, "(@int >>> 0)"})},
    {"key", SYMBOL_PLAIN, RULES({2, 0, "\"k${@int & 15}\""}, {1, 0, "\"[[k1 k2 é]]\""})},
    // A condition that at first is false.
    {"late", SYMBOL_PLAIN,
     RULES({2, 0, "(@var:count [[> ==]] [[2 9 12 20 33 55 70]])"}, {1, 0, "(@var:count % [[11 17 29]] == 10)"})},
    // The numbers that a guess is least likely to allow for.
    {"edge", SYMBOL_PLAIN,
     RULES({3, 0, "[[0 (-0) (-0) (-1) 0.5 (-0.5) math.nan math.inf (-math.inf) 5e-324 1e300]]"},
           {3, 0, "[[2147483647 2147483648 (-2147483648) (-2147483649) 4294967295 4294967296 2147483647.5]]"},
           {1, 0, "[[9007199254740991 9007199254740992 (-9007199254740991) 9223372036854775808 1e21]]"})},
    {0},
};
