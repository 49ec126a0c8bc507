#lang racket/base
;; Normal-order reduction of the program in church-small.lam, in PLT Redex.
(require redex/reduction-semantics)
(define-language L
  (e ::= x (λ x e) (e e))
  (v ::= u (λ x v))
  (u ::= x (u v))
  (A ::= hole (A e) (u E))
  (E ::= A (λ x E))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms (λ x e #:refers-to x))
(define step (reduction-relation L (--> (in-hole E ((λ x e_1) e_2)) (in-hole E (substitute e_1 x e_2)))))
(define three '(λ s (λ z (s (s (s z))))))
(define four `(λ s (λ z (s ((,three s) z)))))
(let loop ([e `(((,four ,three) (λ b (λ t (λ f ((b f) t))))) (λ t (λ f t)))])
  (define next (apply-reduction-relation step e))
  (if (null? next)
      (printf "is false: ~a\n" (alpha-equivalent? L e '(λ t (λ f f))))
      (loop (car next))))
