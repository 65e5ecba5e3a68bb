//! How the versions of the format differ.

use super::ast::{ModifierFlags, Numbering, ProgramKind, Version};
use super::wire::Command;

impl Version {
    pub(super) fn dialect(self) -> &'static Dialect {
        match self {
            Version::V5 => &V5,
            Version::V8 => &V8,
            Version::V10 => &V10,
            Version::V11 => &V11,
            Version::V12 => &V12,
            Version::V14 => &V14,
        }
    }
}

/// Everything in which one version differs from another.
pub(super) struct Dialect {
    pub(super) version: Version,
    pub(super) opcodes: Opcodes,
    pub(super) operators: Numbering,
    /// The named kinds, at the positions of their bytes.
    pub(super) program_kinds: &'static [ProgramKind],
    /// Later modifiers were inserted in the middle. Without them, the higher ones move down.
    pub(super) missing_modifiers: ModifierFlags,
    pub(super) has_builtin_escape: bool,
    pub(super) has_compound_blocks: bool,
    pub(super) has_language_version: bool,
    pub(super) has_unsized_arrays: bool,
    /// Whether a function's parameters are symbol commands rather than bare ids.
    pub(super) has_parameter_symbols: bool,
    /// What the C array is declared as.
    pub(super) array_qualifiers: &'static str,
}

const V8: Dialect = Dialect {
    version: Version::V8,
    opcodes: Opcodes::new(&[(0, Command::ArrayType, Command::Void)]),
    operators: Numbering::Tokens,
    program_kinds: &[
        ProgramKind::Fragment,
        ProgramKind::Vertex,
        ProgramKind::RuntimeColorFilter,
        ProgramKind::RuntimeShader,
        ProgramKind::RuntimeBlender,
        ProgramKind::MeshVertex,
        ProgramKind::MeshFragment,
        ProgramKind::Generic,
    ],
    missing_modifiers: MEMORY_MODIFIERS.union(ModifierFlags::THREADGROUP),
    has_builtin_escape: true,
    has_compound_blocks: false,
    has_language_version: false,
    has_unsized_arrays: false,
    has_parameter_symbols: false,
    array_qualifiers: "static",
};

const V5: Dialect = Dialect {
    version: Version::V5,
    opcodes: Opcodes::new(&[
        (0, Command::ArrayType, Command::FunctionCall),
        (28, Command::FunctionDefinition, Command::FunctionDefinition),
        (29, Command::FunctionDeclaration, Command::FunctionDeclaration),
        (30, Command::FunctionPrototype, Command::FunctionPrototype),
        (31, Command::If, Command::Prefix),
        (42, Command::Return, Command::Setting),
        (44, Command::StructDefinition, Command::SymbolTable),
        (50, Command::SystemType, Command::SystemType),
        (51, Command::Ternary, Command::VarDeclaration),
        (55, Command::GlobalVar, Command::GlobalVar),
        (56, Command::VariableReference, Command::Void),
    ]),
    program_kinds: &[],
    has_builtin_escape: false,
    ..V8
};

const V10: Dialect = Dialect {
    version: Version::V10,
    operators: Numbering::Operators,
    program_kinds: &[],
    has_compound_blocks: true,
    ..V8
};

const V11: Dialect = Dialect {
    version: Version::V11,
    opcodes: Opcodes::new(&[
        (0, Command::ArrayType, Command::Index),
        (35, Command::InterfaceBlock, Command::Void),
    ]),
    program_kinds: &[
        ProgramKind::Fragment,
        ProgramKind::Vertex,
        ProgramKind::GraphiteFragment,
        ProgramKind::GraphiteVertex,
        ProgramKind::RuntimeColorFilter,
        ProgramKind::RuntimeShader,
        ProgramKind::RuntimeBlender,
        ProgramKind::PrivateRuntimeShader,
        ProgramKind::MeshVertex,
        ProgramKind::MeshFragment,
        ProgramKind::Generic,
    ],
    has_language_version: true,
    ..V10
};

const V12: Dialect = Dialect {
    version: Version::V12,
    program_kinds: &[],
    missing_modifiers: MEMORY_MODIFIERS,
    has_unsized_arrays: true,
    ..V11
};

const V14: Dialect = Dialect {
    version: Version::V14,
    opcodes: Opcodes::new(&[
        (0, Command::ArrayType, Command::Index),
        (35, Command::InterfaceBlock, Command::Ternary),
        (54, Command::Variable, Command::Void),
    ]),
    missing_modifiers: ModifierFlags::empty(),
    has_parameter_symbols: true,
    array_qualifiers: "static constexpr",
    ..V12
};

const MEMORY_MODIFIERS: ModifierFlags =
    ModifierFlags::READ_ONLY.union(ModifierFlags::WRITE_ONLY).union(ModifierFlags::BUFFER);

/// The modifiers below those that later versions inserted.
const UNMOVED_MODIFIERS: u32 = ModifierFlags::READ_ONLY.bits() - 1;

impl Dialect {
    /// The bits of a file's modifier flags that have a name in this version.
    #[inline]
    pub(super) fn named_modifier_bits(&self) -> u32 {
        ModifierFlags::all().bits() >> self.modifier_shift()
    }

    #[inline]
    pub(super) fn modifiers_from_bits(&self, bits: u32) -> ModifierFlags {
        let moved = (bits & !UNMOVED_MODIFIERS) << self.modifier_shift();
        ModifierFlags::from_bits_truncate(bits & UNMOVED_MODIFIERS | moved)
    }

    /// The file's bits for flags that this version has.
    pub(super) fn modifiers_to_bits(&self, flags: ModifierFlags) -> u32 {
        let moved = (flags.bits() & !UNMOVED_MODIFIERS) >> self.modifier_shift();
        flags.bits() & UNMOVED_MODIFIERS | moved
    }

    #[inline]
    fn modifier_shift(&self) -> u32 {
        self.missing_modifiers.bits().count_ones()
    }
}

/// One version's numbering of the commands, in both directions.
pub(super) struct Opcodes {
    commands: [Option<Command>; 256],
    opcodes: [Option<u8>; Command::ALL.len()],
}

impl Opcodes {
    /// Each run numbers the commands from its first to its last, starting at its opcode.
    const fn new(mut runs: &[(u8, Command, Command)]) -> Self {
        let mut table = Opcodes { commands: [None; _], opcodes: [None; _] };
        while let [(start, first, last), rest @ ..] = runs {
            let (mut opcode, mut position) = (*start, *first as usize);
            while position <= *last as usize {
                table.commands[opcode as usize] = Some(Command::ALL[position]);
                table.opcodes[position] = Some(opcode);
                opcode += 1;
                position += 1;
            }
            runs = rest;
        }
        table
    }

    #[inline]
    pub(super) fn command(&self, opcode: u8) -> Option<Command> {
        self.commands[usize::from(opcode)]
    }

    #[inline]
    pub(super) fn opcode(&self, command: Command) -> Option<u8> {
        self.opcodes[command as usize]
    }
}
