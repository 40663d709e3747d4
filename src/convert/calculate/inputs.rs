//! The uncertain values of a calculation, while they are being read.

use super::tree::Calculation;
use crate::convert::token::Token;
use crate::convert::uncertainty::{InputIdentity, UncertainInput};

/// Gives each uncertain value of a line an identity of its own.
#[derive(Default)]
pub struct InputCounter(usize);

impl InputCounter {
    pub fn number(&mut self, token: Token) -> Token {
        let Some(input) = token.as_input() else {
            return token;
        };
        self.0 += 1;
        Token::from(UncertainInput {
            identity: InputIdentity::Typed(self.0),
            ..input.clone()
        })
    }
}

/// Changes the input that an operand is. Returns whether it is one.
pub fn amend(operand: &mut Calculation, change: impl FnOnce(&mut UncertainInput)) -> bool {
    let Calculation::Operand { token, .. } = operand else {
        return false;
    };
    let Some(mut input) = token.as_input().cloned() else {
        return false;
    };
    change(&mut input);
    *token = input.into();
    true
}
